import { typeByExtension } from './file-types.js';

/** An `accept` list as a file input wants it, however it was typed: `PDF; *.png` gives `.pdf` and `.png`. */
export function acceptList(accept = ''): string[] {
  const tight = accept
    .toLowerCase()
    .replace(/\s*\/\s*/g, '/')
    .replace(/;\s*\w+=[^,]*/g, '');
  return (tight.match(/[^\s,;|]*[^\s,;|.]/g) ?? []).map((word) => {
    if (word.includes('/')) return word.replace('/jpg', '/jpeg');
    return /^(image|video|audio|\*)(\.\*)?$/.test(word) ? `${word.split('.')[0]}/*` : word.replace(/^\*?\.?/, '.');
  });
}

/** A page has few lists, and each is asked about for every file. */
const parsedLists = new Map<string, string[]>();

/** Whether a file matches an `accept` list, by the type that the system gave it or the one that its name implies. */
export function accepts(accept: string, name: string, type: string): boolean {
  const patterns = parsedLists.get(accept) ?? acceptList(accept);
  parsedLists.set(accept, patterns);
  const lowerName = name.toLowerCase();
  const implied = typeByExtension.get(lowerName.slice(lowerName.lastIndexOf('.'))) ?? '';
  const types = [type.toLowerCase().split(';')[0]!.replace('/x-', '/'), implied];
  const matches = (pattern: string): boolean => {
    if (pattern.endsWith('/*')) return pattern === '*/*' || types.some((one) => one.startsWith(pattern.slice(0, -1)));
    const wanted = pattern.replace('/x-', '/');
    return (
      types.includes(wanted) ||
      // A subtype often is the extension, and people write it so where it is not, as in `audio/mp3`.
      lowerName.endsWith(wanted.replace(/.*\//, '.')) ||
      // A `.jpg` stands for `.jpeg` too.
      typeByExtension.get(wanted) === implied
    );
  };
  return !patterns.length || patterns.some(matches);
}
