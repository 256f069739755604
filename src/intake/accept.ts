/** Whether a file matches an `accept` list of extensions and MIME types. */
export function accepts(accept: string, name: string, type: string): boolean {
  const patterns = accept.toLowerCase().match(/[^\s,]+/g) ?? ['*/*'];
  const essence = type.toLowerCase().split(';')[0]!;
  return patterns.some((pattern) => {
    if (pattern.startsWith('.')) return name.toLowerCase().endsWith(pattern);
    return (
      pattern === '*/*' || (pattern.endsWith('/*') ? essence.startsWith(pattern.slice(0, -1)) : essence === pattern)
    );
  });
}
