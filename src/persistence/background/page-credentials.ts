import type { Owners } from '../../queue/owners.js';
import { evaluate } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { toRecord, type HeaderValues } from '../../transfer/options/values.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import { tokenField, tokenHeaders } from '../../transports/http/page-tokens.js';
import { checkedHeaders } from '../../transports/http/send-request.js';
import { absoluteUrl } from '../../transports/http/url.js';
import type { JobFacts } from './job.js';
import type { Message } from './messages.js';

/** Headers as text under lower-case names, with `null` for those to leave out. */
export function plainHeaders(given: HeaderValues): HeaderValues {
  const entries = Object.entries(checkedHeaders(given));
  return Object.fromEntries(entries.map(([name, value]) => [name, value === false ? null : value]));
}

/** What axios would add in a page, and cannot in a worker. */
export function xsrfHeader(options: ResolvedOptions, origin: string): HeaderValues {
  const { withXsrfToken, noCsrf, xsrfCookieName = 'XSRF-TOKEN', xsrfHeaderName = 'x-xsrf-token' } = options;
  if (!withXsrfToken && (noCsrf || origin !== location.origin)) return {};
  const cookie = document.cookie.split('; ').find((entry) => entry.startsWith(`${xsrfCookieName}=`));
  const value = cookie?.slice(xsrfCookieName.length + 1);
  if (!value) return {};
  try {
    return { [xsrfHeaderName.toLowerCase()]: decodeURIComponent(value) };
  } catch {
    return { [xsrfHeaderName.toLowerCase()]: value };
  }
}

/** This page's CSRF tokens, for a retry after the person has signed in again. The host takes only those that the job had. */
export function freshTokens(row: ManagedTransfer, facts: JobFacts, options: ResolvedOptions): Message {
  const form = row.owner.element?.form();
  const own = facts.origin === location.origin ? tokenHeaders(form, options.csrfField) : {};
  const field = facts.tokenField && tokenField(form, facts.tokenField)?.value;
  return { type: 'tokens', id: facts.id, headers: { ...xsrfHeader(options, facts.origin), ...own }, field };
}

/**
 * The values of a job's withheld headers, if this page has them all. The page that added the file answers from that
 * file's options. Another answers from an element that sends to the same origin, or that has no endpoint.
 */
export async function lendHeaders(
  owners: Owners,
  row: ManagedTransfer,
  { withheld, asksForHeaders, origin }: JobFacts,
): Promise<HeaderValues | undefined> {
  const read = async ({ headers }: ResolvedOptions): Promise<HeaderValues> =>
    plainHeaders(toRecord('headers', await evaluate('headers', headers, row)) as HeaderValues);
  const own = owners.optionsFor(row);
  if (row.file && asksForHeaders) return read(own);
  const goesThere = ({ endpoint }: ResolvedOptions): boolean =>
    !endpoint || (typeof endpoint === 'string' && absoluteUrl(endpoint).origin === origin);
  const others = owners.all.filter(({ present }) => present).map((owner) => owners.optionsOf(owner));
  for (const options of new Set([...(row.file || row.owner.present ? [own] : []), ...others.filter(goesThere)])) {
    const headers = options.headers && (await read(options));
    if (headers && withheld.every((name) => headers[name] != null))
      return Object.fromEntries(withheld.map((name) => [name, headers[name]]));
  }
}
