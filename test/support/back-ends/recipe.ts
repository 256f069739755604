import { readFileSync } from 'node:fs';

const PAGE = 'docs/back-ends.md';

/** The code blocks of one language under a heading of the page. */
export function recipeBlocks(heading: string, language: string): string[] {
  const section = readFileSync(PAGE, 'utf8')
    .split(/^## /m)
    .find((text) => text.startsWith(`${heading}\n`));
  const blocks = [...(section ?? '').matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))];
  if (blocks.length === 0) throw new Error(`${PAGE} has no ${language} block under "${heading}".`);
  return blocks.map(([, code]) => code!);
}

/** Puts the test's own addresses and paths in place of a recipe's examples, each of which must be there. */
export function fillIn(code: string, values: Record<string, string>): string {
  for (const [example, value] of Object.entries(values)) {
    if (!code.includes(example)) throw new Error(`A recipe in ${PAGE} lacks "${example}".`);
    code = code.replaceAll(example, value);
  }
  return code;
}

/** An ordinary form, with a framework's own markup for its token. */
export function postForm(token: string, fieldName: string): string {
  return `<form method="post" enctype="multipart/form-data">${token}<input name="title">
    <upload-progress protocol="submit"><input type="file" name="${fieldName}" multiple></upload-progress>
    <button>Save</button></form>`;
}
