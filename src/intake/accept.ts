import { onDemand } from '../platform/on-demand.js';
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

/** An `accept` list with extensions in place of types, which mean nothing to a person. The translator words `image/*`. */
export function acceptInWords(accept: string): string {
  const extensionFor = (type: string): string =>
    [...typeByExtension].findLast(([, known]) => known === type.replace('/x-', '/'))?.[0] ??
    `.${[...(extensionsOf?.(type) ?? [])][0] ?? type.split(/[/.]/).pop()}`;
  const words = acceptList(accept).map((pattern) => (/\/[^*]/.test(pattern) ? extensionFor(pattern) : pattern));
  return [...new Set(words)].join(', ');
}

/** Every extension of a type, once the full table has been loaded. */
let extensionsOf: ((type: string) => Set<string> | null) | undefined;
let typeOf: ((name: string) => string | null) | undefined;

const loadMime = onDemand(() => import('mime'), 'default');

export async function loadAllTypes(): Promise<void> {
  const { default: mime } = await loadMime();
  [extensionsOf, typeOf] = [(type) => mime.getAllExtensions(type), (name) => mime.getType(name)];
}

/** Whether the full table of types might accept what the short one refuses. */
export function needsAllTypes(accept: string | undefined, name = '.bin', type = ''): boolean {
  const unknownFile = !typeByExtension.has(extensionOf(name)) && /^(application\/octet-stream)?$/.test(type);
  const commonTypes = [...typeByExtension.values()];
  const isRare = (pattern: string): boolean =>
    pattern.includes('/') && (pattern.endsWith('*') ? unknownFile : !commonTypes.includes(pattern));
  return !typeOf && acceptList(accept).some(isRare);
}

function extensionOf(name: string): string {
  return name.slice(name.lastIndexOf('.')).toLowerCase();
}

/** What an operating system leaves in folders for itself. */
export function isHousekeeping({ name, webkitRelativePath: path }: File): boolean {
  return /(^|\/)(\._[^/]*|\.DS_Store|\.localized|\.directory|Icon\r|(eh)?thumbs\.db|desktop\.ini)$|(^|\/)(__MACOSX|@eaDir|\.AppleDouble|\.Trashes|\$RECYCLE\.BIN)\//i.test(
    path || name,
  );
}

/** A page has few lists, and each is asked about for every file. */
const parsedLists = new Map<string, string[]>();

/** Whether a file matches an `accept` list, by the type that the system gave it or the one that its name implies. */
export function accepts(accept: string, name: string, type: string): boolean {
  const patterns = parsedLists.get(accept) ?? acceptList(accept);
  parsedLists.set(accept, patterns);
  const lowerName = name.toLowerCase();
  const extension = extensionOf(name);
  const implied = typeByExtension.get(extension) ?? typeOf?.(extension) ?? '';
  const types = [type.toLowerCase().split(';')[0]!.replace('/x-', '/'), implied];
  const matches = (pattern: string): boolean => {
    if (pattern.endsWith('/*')) return pattern === '*/*' || types.some((one) => one.startsWith(pattern.slice(0, -1)));
    const wanted = pattern.replace('/x-', '/');
    return (
      types.includes(wanted) ||
      extensionsOf?.(pattern)?.has(extension.slice(1)) ||
      // A subtype often is the extension, and people write it so where it is not, as in `audio/mp3`.
      lowerName.endsWith(wanted.replace(/.*\//, '.')) ||
      // A `.jpg` stands for `.jpeg` too.
      typeByExtension.get(wanted) === implied
    );
  };
  return !patterns.length || patterns.some(matches);
}
