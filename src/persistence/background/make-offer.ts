import { randomId } from '../../platform/random-id.js';
import type { Owners } from '../../queue/owners.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { Owner } from '../../transfer/owner.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import { fieldParts } from '../../transports/http/field-values.js';
import { loadCsrf } from '../../transports/http/send-request.js';
import { absoluteUrl } from '../../transports/http/url.js';
import { currentPagePath, digestOfName, listingOf } from '../identity.js';
import { JOB_VERSION, type Job } from './job.js';
import type { Limits, Offer } from './messages.js';
import { optionsOnRoute } from './option-routes.js';
import { plainHeaders, xsrfHeader } from './page-credentials.js';

let lastAddedAt = 0;

/** Names an element's field. The page's address is part of it, so that a file never joins the form of another record. */
export function fieldOf(owners: Owners, owner: Owner): Promise<string> {
  return digestOfName(listingOf('', owner, owners.optionsOf(owner), '') + currentPagePath() + location.search);
}

export function limitsOf(owners: Owners): Limits {
  return { concurrency: owners.linkLimit('concurrency'), maxSpeed: owners.linkLimit('maxSpeed') };
}

/** A worker would resolve a URL against its own address, and a later page against another. */
function absolute(url?: string | false): string | undefined {
  return url ? absoluteUrl(url).href : undefined;
}

/** Whether its fields go in a multipart body. Elsewhere a token among them would end up in a URL or in metadata. */
function sendsForm({ protocol, chunkFormat }: ResolvedOptions): boolean {
  return protocol === 'form' || (protocol === 'chunked' && chunkFormat !== 'content-range');
}

/** Turns all that a file's requests need of this page into data. */
export async function makeOffer(attempt: RunningAttempt, owners: Owners, queue: string): Promise<Offer> {
  const { upload, options } = attempt;
  // Files that are added in the same millisecond must still be listed in their order.
  const addedAt = (lastAddedAt = Math.max(Date.now(), lastAddedAt + 0.001));
  const uploadUrl = absolute(options.protocol === 'tus' && (await attempt.ask('uploadUrl', options.uploadUrl, upload)));
  const endpoint = uploadUrl && !options.endpoint ? undefined : absolute(await attempt.endpoint());
  const url = (endpoint ?? uploadUrl)!;
  const { origin } = new URL(url);

  const parts = fieldParts(await attempt.fields());
  const body = new FormData();
  for (const [name] of parts) body.append(name, '');
  const headers = plainHeaders(await attempt.headers());
  const { csrfHeaders, withCsrfField } = await loadCsrf();
  const bare = { method: 'POST', url, body };
  const request = await withCsrfField(attempt, bare);
  const tokenField = sendsForm(options) ? request.csrfField : undefined;
  if (tokenField) parts.push([tokenField, (request.body as FormData).get(tokenField) as string]);
  const tokens = plainHeaders({
    ...xsrfHeader(options, origin),
    ...withValues(csrfHeaders(attempt, bare, headers)),
  });

  const asksForHeaders = typeof options.headers === 'function';
  const isWithheld = ([name]: [string, unknown]): boolean => asksForHeaders || name === 'authorization';
  const withheld = Object.fromEntries(Object.entries(headers).filter(isWithheld));
  const { name, path, type, size } = upload;
  const { protocol, valueFrom } = options;
  const id = randomId();
  const job: Job = {
    version: JOB_VERSION,
    id,
    queue,
    host: '',
    expiresAt: 0,
    uploadId: upload.id,
    stored: 0,
    tokens,
    facts: {
      ...{ id, name, path, type, size: size!, addedAt, origin, protocol, valueFrom, asksForHeaders, tokenField },
      field: await fieldOf(owners, upload.owner),
      withheld: Object.keys(withValues(withheld)),
    },
    options: {
      ...optionsOnRoute(options, 'data'),
      ...limitsOf(owners),
      endpoint,
      uploadUrl,
      cancelEndpoint: absolute(options.cancelEndpoint),
      progressEndpoint: absolute(options.progressEndpoint),
      probe: options.probe === true || absolute(options.probe),
      headers: Object.fromEntries(Object.entries(headers).filter((header) => !isWithheld(header))),
      // The host would add the path again, where the application has taken it out.
      fields: { relativePath: null, ...Object.fromEntries(groupByName(parts)) },
      noCsrf: true,
    },
  };
  return { job, file: upload.file!, headers: withheld };
}

function withValues(headers: HeaderValues): HeaderValues {
  return Object.fromEntries(Object.entries(headers).filter(([, value]) => value != null));
}

/** The values of a repeated name become an array. */
function groupByName(parts: [string, unknown][]): Map<string, unknown> {
  const groups = new Map<string, unknown>();
  for (const [name, value] of parts) groups.set(name, groups.has(name) ? [groups.get(name), value].flat() : value);
  return groups;
}
