import { parseWithExactIntegers } from '../../platform/exact-json.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';

/** Where servers usually list files. Failing these, the only list in the reply is taken. */
const LIST_NAMES = /^(files?|uploads?|uploaded|results?|items|data|attachments|ids)$/i;
const NOT_FILES = /error|warning|message|tag/i;
const NAME_KEYS = /^(original_?|client_?)?(file_?)?name$/i;

/** A reply's list of files, and how to put another list in its place. */
interface Listing {
  items: unknown[];
  replace(items: unknown[]): unknown;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function findListing(body: unknown, fieldName: string, depth = 2): Listing | undefined {
  if (Array.isArray(body)) return { items: body, replace: (items) => items };
  if (!isObject(body) || !depth) return;
  const keys = Object.keys(body);
  const usual = keys.filter((key) => LIST_NAMES.test(key) || key === fieldName || `${key}[]` === fieldName);
  const lists = keys.filter((key) => Array.isArray(body[key]) && body[key].length && !NOT_FILES.test(key));
  for (const key of [...usual, ...(lists.length === 1 ? lists : [])]) {
    const inner = findListing(body[key], fieldName, depth - 1);
    if (inner) return { items: inner.items, replace: (items) => ({ ...body, [key]: inner.replace(items) }) };
  }
}

function describes(item: unknown, { name, size }: Transfer): boolean {
  // multer reads names as Latin-1.
  const names = [name, String.fromCharCode(...new TextEncoder().encode(name))];
  if (!isObject(item)) return names.includes(item as string);
  const named = Object.entries(item).some(([key, value]) => NAME_KEYS.test(key) && names.includes(value as string));
  return named && (typeof item.size !== 'number' || item.size === size);
}

/** The item of each file. Where some are missing, only a name can tell which. */
function match(items: unknown[], uploads: Transfer[]): unknown[] {
  const free = new Set(items.keys());
  const claim = (fits: (index: number) => boolean): unknown => {
    const index = [...free].find(fits) ?? -1;
    free.delete(index);
    return items[index];
  };
  if (items.length === uploads.length) {
    const named = uploads.map((upload) => claim((index) => describes(items[index], upload)));
    return named.map((item) => item ?? claim(() => true));
  }
  const isTwin = (upload: Transfer): boolean =>
    uploads.filter(({ name }) => name === upload.name).length > items.filter((item) => describes(item, upload)).length;
  // With fewer items than files of one name, nothing says which of them was kept.
  return uploads.map((upload) => (isTwin(upload) ? undefined : claim((index) => describes(items[index], upload))));
}

/**
 * Each file's own reply, in the order sent, with nothing for a file that the reply leaves out. Gives nothing at all for a
 * reply that lists no files.
 */
export function splitReply(
  response: TransferResponse,
  uploads: Transfer[],
  fieldName: string,
): (TransferResponse | undefined)[] | undefined {
  const { body, text = '' } = response;
  // Rounding a 64-bit id would give that of some other file.
  const exact = isObject(body) && /\d{16}/.test(text) ? parseWithExactIntegers(text) : body;
  const aboutOne = uploads.length > 1 && isObject(body) && uploads.some((upload) => describes(body, upload));
  const listing: Listing | undefined = aboutOne
    ? { items: [exact], replace: ([item]) => item }
    : findListing(exact, fieldName);
  if (!listing) return;
  // A longer list is about something else too, such as the whole folder.
  if (listing.items.length > uploads.length && !match(listing.items, uploads).some(Boolean)) return;
  return match(listing.items, uploads).map((item) => {
    if (item == null || item === false) return;
    const text = typeof item === 'string' ? item : JSON.stringify(item);
    return { ...response, body: item, text, envelope: listing.replace([item]) };
  });
}
