import { lookUp } from '../../transfer/form-value.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { TransferOptions } from '../../transfer/transport.js';
import { isRecord, reportsFailure } from './failure-in-body.js';

/** What the application has said of its replies. */
export type Criteria = Pick<TransferOptions, 'successWhen' | 'valueFrom'>;

function isThere(value: unknown): boolean {
  return value != null && value !== false && !/^(""|\[\]|\{\})$/.test(JSON.stringify(value));
}

/** Whether a reply shows by itself that something was stored. A 201 speaks for an entry of its list only if that is a record. */
export function hasEvidence(response: TransferResponse, { valueFrom }: Criteria): boolean {
  const { status, envelope, body } = response;
  return (status === 201 && (!envelope || isRecord(body))) || isThere(lookUp(response, valueFrom));
}

/**
 * Whether the body of a 2xx reply means that the server did not take what was sent. The reply to a `partial` request, which is
 * not a file's last, need not have a bare path, and may then be empty.
 */
export function isRefusal(response: TransferResponse, criteria: Criteria, partial = false): boolean {
  const [path, wanted] = criteria.successWhen?.split(/\s*=+\s*(.*)/) ?? [];
  if (!path) return reportsFailure(response, hasEvidence(response, criteria));
  const { body, envelope } = response;
  const found = lookUp(response, path);
  if (partial && wanted === undefined)
    return (typeof body === 'string' && /\S/.test(body)) || reportsFailure(response, hasEvidence(response, criteria));
  // What the reply as a whole says does not overrule what it says of this file.
  const entry = { ...response, envelope: undefined };
  if (envelope && lookUp(entry, path) == null && reportsFailure(entry, isThere(lookUp(entry, criteria.valueFrom))))
    return true;
  if (wanted === undefined) return !isThere(found);
  const text = typeof found === 'string' ? found : JSON.stringify(found);
  return text !== wanted.replace(/^(["'])(.*)\1$/, '$2');
}
