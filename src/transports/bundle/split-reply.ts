import { parseWithExactIntegers } from '../../platform/exact-json.js';
import { lookUp } from '../../transfer/form-value.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';
import { isRecord, reportsFailure } from '../replies/failure-in-body.js';
import { hasEvidence, type Criteria } from '../replies/verdict.js';
import {
  describes,
  findListing,
  hasRefusals,
  isAmbiguous,
  isObject,
  namesFiles,
  refusalOf,
  saysStored,
  type Listing,
} from './listing.js';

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
 * reply that counts for the request as a whole. `listKeys` has the names under which this server lists files, and learns more.
 */
export function splitReply(
  response: TransferResponse,
  uploads: Transfer[],
  listKeys: Set<string>,
  criteria: Criteria = {},
): (TransferResponse | undefined)[] | undefined {
  const { body } = response;
  const replyOf = (item: unknown, envelope?: unknown): TransferResponse => {
    return { ...response, body: item, text: typeof item === 'string' ? item : JSON.stringify(item), envelope };
  };
  const listing = listingOf(response, uploads, listKeys);
  const affirmed = Boolean(criteria.successWhen) || hasEvidence(response, criteria);
  // Beside the one record of what was stored, errors are remarks, unless one is a file's own.
  const refusals = uploads.map((upload) => refusalOf(body, upload, affirmed && !listing));
  const others = uploads.filter((_, index) => !refusals[index]);
  const someRefused = others.length < uploads.length;
  const failed = !criteria.successWhen && reportsFailure(response, affirmed);
  // Beside an error, a list may as well be of the files that it concerns.
  const explainsError = (list: Listing): boolean =>
    saysStored(list) ||
    list.items.some((item) => reportsFailure(replyOf(item)) || (isRecord(item) && !reportsFailure(response, true)));
  // Some files are refused, and nothing says which.
  if (!someRefused && !listing && !failed && hasRefusals(body)) return uploads.map(() => undefined);
  if (!someRefused && (!listing || (failed && !explainsError(listing)))) return;
  const ambiguous = listing && isAmbiguous(listing, body, others, listKeys);
  if (listing?.items.length && !ambiguous) listKeys.add(listing.key ?? '');

  const listed = listing?.items.length === uploads.length ? uploads : others;
  const items = listing && match(listing.items, listed);
  const hasValue = (item: unknown): boolean =>
    lookUp(replyOf(item, listing!.replace([item])), criteria.valueFrom) != null;
  const someHaveValue = items?.some((item) => item != null && hasValue(item));
  return uploads.map((upload, index) => {
    const refusal = refusals[index];
    if (refusal) return replyOf(refusal === upload.name ? { success: false } : { success: false, error: refusal });
    // A server that refuses one file may have dropped the others with it.
    if (!items) return failed ? undefined : response;
    if (ambiguous) return;
    const item = items[listed.indexOf(upload)];
    if (item == null || item === false) return;
    // Where other entries have what `valueFrom` names, one without it is of a file that was not stored.
    const own = isObject(item) && someHaveValue && !hasValue(item) ? { ...item, success: false } : item;
    return replyOf(own, listing.replace([own]));
  });
}

function listingOf(
  { body, text = '' }: TransferResponse,
  uploads: Transfer[],
  listKeys: ReadonlySet<string>,
): Listing | undefined {
  // Rounding a 64-bit id would give that of some other file.
  const exact = isObject(body) && /\d{16}/.test(text) ? parseWithExactIntegers(text) : body;
  const aboutOne = uploads.length > 1 && isObject(body) && uploads.some((upload) => describes(body, upload));
  if (aboutOne) return { items: [exact], isWholeReply: true, replace: ([item]) => item };
  const listing = findListing(exact, listKeys);
  // A longer list is about something else too, such as the whole folder.
  const unrelated = listing && listing.items.length > uploads.length && !match(listing.items, uploads).some(Boolean);
  // Many servers answer so when they have nothing to say.
  const saysNothing = listing?.items.length === 0 && !namesFiles(listing, listKeys);
  return unrelated || saysNothing ? undefined : listing;
}

/**
 * Whether a reply says that the files which it leaves out were not stored. It does if it is a refusal, or lists stored files
 * and tells which each of them is. Otherwise they may have been, and must not go again unasked.
 */
export function accountsForAll(
  response: TransferResponse,
  uploads: Transfer[],
  listKeys: ReadonlySet<string>,
  refused: boolean,
): boolean {
  const listing = listingOf(response, uploads, listKeys);
  const { items = [], isWholeReply } = listing ?? {};
  if (!items.length || isAmbiguous(listing!, response.body, uploads, listKeys)) return refused;
  return (
    !isWholeReply && (items.length >= uploads.length || match(items, uploads).filter(Boolean).length === items.length)
  );
}

/** Whether a reply has records of stored files, whatever else it says. Those must not go again unasked. */
export function listsRecords({ body }: TransferResponse): boolean {
  return findListing(body, new Set())?.items.some(isRecord) ?? false;
}
