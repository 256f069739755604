export function table(title: string, head: string[], rows: string[][]): string {
  if (!rows.length) return '';
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return `## ${title}\n\n${lines.join('\n')}\n`;
}

export function figure(value: number | undefined, unit = '', digits = 0): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }) + unit;
}

export function marked(text: string, missed: boolean): string {
  return missed ? `**${text} (miss)**` : text;
}
