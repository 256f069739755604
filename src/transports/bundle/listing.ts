import type { Transfer } from '../../transfer/transfer.js';
import { isRecord } from '../replies/failure-in-body.js';

/** Names that say that what they list was stored. */
const STORED = /^(uploaded|saved|stored|accepted|created|succe(ss(ful|es)?|eded))_?(files)?$/i;
const USUAL = /^(files?|uploads?|attachments|ids|urls|paths)$/i;
/** Many servers wrap every reply in one of these, whether or not they have anything to put there. */
const GENERIC = /^(results?|items|data)$/i;
const REFUSED = /error|fail|reject|refus|skip|invalid|denied|ignored/i;
const NOT_FILES = /warning|message|tag/i;
const NAME_KEYS = /^((original_?|client_?)?(file_?)?name|file)$/i;

/** A reply's list of files, and how to put another list in its place. */
export interface Listing {
  items: unknown[];
  /** The member that holds it. */
  key?: string;
  /** The reply is the record of one file, and has no list. */
  isWholeReply?: boolean;
  replace(items: unknown[]): unknown;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export function saysStored({ key = '' }: Listing): boolean {
  return STORED.test(key);
}

/** Whether its name says that it is of files, or this server has listed files there before. */
export function namesFiles({ key = '' }: Listing, known: ReadonlySet<string>): boolean {
  return known.has(key) || USUAL.test(key) || STORED.test(key);
}

/** Whether nothing says what it lists. Under an unknown name, a few of the files may as well be the refused or the renamed ones. */
export function isAmbiguous(listing: Listing, body: unknown, uploads: Transfer[], known: ReadonlySet<string>): boolean {
  const { key, items } = listing;
  // In the record of a whole batch, a generic list may be of anything.
  const isWrapper = GENERIC.test(key ?? '') && !('id' in Object(body));
  const isGuessed = key !== undefined && !namesFiles(listing, known) && !isWrapper;
  const namesOnly = (item: unknown): boolean => !isRecord(item) && uploads.some((upload) => describes(item, upload));
  return isGuessed && items.length < uploads.length && items.some(namesOnly);
}

/** Looks under the `known` names and the usual ones. Failing these, it takes the only list that may be one of files. */
export function findListing(body: unknown, known: ReadonlySet<string>, depth = 2): Listing | undefined {
  if (Array.isArray(body)) return { items: body, replace: (items) => items };
  if (!isObject(body) || !depth) return;
  const keys = Object.keys(body);
  const isFiller = (key: string): boolean => body.success === true && JSON.stringify(body[key]) === '[]';
  const usual = keys.filter((key) => known.has(key) || USUAL.test(key) || (GENERIC.test(key) && !isFiller(key)));
  const others = keys.filter((key) => mayListFiles(body[key]) && !REFUSED.test(key) && !NOT_FILES.test(key));
  for (const key of [...keys.filter((key) => STORED.test(key)), ...usual, ...(others.length === 1 ? others : [])]) {
    const inner = findListing(body[key], known, depth - 1);
    if (!inner) continue;
    return {
      items: inner.items,
      key: inner.key ?? key,
      replace: (items) => ({ ...body, [key]: inner.replace(items) }),
    };
  }
}

/** Plain words, such as a user's roles, are neither names nor ids. */
function mayListFiles(value: unknown): boolean {
  return Array.isArray(value) && value.some((item) => typeof item !== 'string' || /[^a-z_ ]/i.test(item));
}

export function describes(item: unknown, { name, size }: Transfer): boolean {
  // multer reads names as Latin-1.
  const names = [name, String.fromCharCode(...new TextEncoder().encode(name))];
  if (!isObject(item)) return names.includes(item as string);
  const named = Object.entries(item).some(([key, value]) => NAME_KEYS.test(key) && names.includes(value as string));
  return named && (typeof item.size !== 'number' || item.size === size);
}

/** Whether it has a list under such a name as `rejected`. Errors do not count, since they may be remarks. */
export function hasRefusals(body: unknown): boolean {
  return Object.entries(Object(body) as object).some(
    ([key, value]) => REFUSED.test(key) && !/error/i.test(key) && Array.isArray(value) && value.length > 0,
  );
}

/** What a reply says under such a name as `errors` or `rejected`, if that names this file. With `withRemarks`, a sentence among the errors is only a remark. */
export function refusalOf(body: unknown, upload: Transfer, withRemarks = false): unknown {
  if (!isObject(body)) return;
  for (const [key, value] of Object.entries(body)) {
    const inner = GENERIC.test(key) && !Array.isArray(value) ? refusalOf(value, upload, withRemarks) : undefined;
    const isRemark = (entry: unknown): boolean => withRemarks && /error/i.test(key) && !isAbout(entry, upload);
    const entries = REFUSED.test(key) ? [value].flat().filter((entry) => !isRemark(entry)) : [];
    const found = inner ?? entries.map((entry) => about(entry, upload)).find(Boolean);
    if (found) return found;
  }
}

function isAbout(entry: unknown, upload: Transfer): boolean {
  return describes(entry, upload) || (isObject(entry) && Object.hasOwn(entry, upload.name));
}

/** An entry may be the file's name, a sentence with it, an object for the file, or one with the reasons by name. */
function about(entry: unknown, upload: Transfer): unknown {
  if (describes(entry, upload)) return entry;
  if (isObject(entry)) return Object.hasOwn(entry, upload.name) ? entry[upload.name] : about(entry.message, upload);
  if (typeof entry !== 'string') return;
  const [before, after] = entry.split(upload.name);
  return after !== undefined && /(^|[\s"'“(:])$/.test(before!) && /^($|[\s"'”):,]|\.($|\s))/.test(after) && entry;
}
