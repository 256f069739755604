import type { QueueResources } from '../../transfer/attempt/queue-resources.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { FieldValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';
import { fieldParts } from '../http/field-values.js';
import { sendRequest } from '../http/send-request.js';
import { judgeReply } from '../replies/judge-reply.js';
import { protocolError } from '../replies/protocol-error.js';
import { replyError } from '../replies/reply-error.js';
import { isRefusal } from '../replies/verdict.js';
import type { Carrier } from './carrier.js';
import { findListing } from './listing.js';
import { accountsForAll, splitReply } from './split-reply.js';

const UNACCOUNTED =
  'the reply lists only some of the files, so this one may not be stored. List every file, with its name.';

/** For each queue, the names under which its replies have listed files. An empty list there means that none was stored. */
const listKeysOf = new WeakMap<QueueResources, Set<string>>();

/** A file that is ready to share a request. */
export interface Member {
  attempt: RunningAttempt;
  url: string;
  fields: FieldValues;
  /** Settles with the file's reply, or with the most files that it should share its next request with. */
  resolve: (outcome: TransferResponse | number) => void;
  reject: (error: unknown) => void;
}

/** Sends the request, and gives each member its part of the reply. */
export async function sendBundle(
  members: Member[],
  carrier: Carrier,
  group?: { key: string; uploads: Transfer[] },
): Promise<void> {
  const [{ url, fields }] = members as [Member];
  const { method = 'POST', fieldName = 'file' } = carrier.options;
  const uploads = members.map(({ attempt }) => attempt.upload);
  const body = new FormData();
  for (const entry of fieldParts(fields)) body.append(...entry);
  const withPaths = uploads.some(({ name, path }) => path !== name);
  for (const { attempt } of members) {
    const { name, path } = attempt.upload;
    if (withPaths) body.append(fieldName.endsWith('[]') ? 'relativePath[]' : 'relativePath', path);
    body.append(fieldName, attempt.body, name);
  }
  const listKeys = listKeysOf.get(carrier.resources) ?? new Set();
  listKeysOf.set(carrier.resources, listKeys.add(fieldName).add(fieldName.replace(/\[\]$/, '')));
  let replies: ReturnType<typeof splitReply>;
  const split = (reply: TransferResponse): typeof replies => {
    // A server that knows the key repeats its first reply, which also lists the files that have been removed since.
    const first = group?.uploads ?? uploads;
    const listed = findListing(reply.body, listKeys)?.items.length === first.length ? first : uploads;
    const all = splitReply(reply, listed, listKeys, carrier.options);
    return all && uploads.map((upload) => all[listed.indexOf(upload)]);
  };
  const request = { method, url, body, bytes: carrier.bytes };
  const response = await sendRequest(carrier, {
    ...request,
    step: group?.key,
    check: (reply) => (reply.status < 300 && (replies = split(reply)) ? true : undefined),
  });
  const listed = replies?.filter(Boolean).length ?? 0;
  const refused = isRefusal(response, carrier.options);
  members.forEach((member, index) => {
    const own = replies?.[index];
    if (!replies) member.resolve(response);
    else if (own) judgeReply(member.attempt, request, { response: own }).then(() => member.resolve(own), member.reject);
    else if (members.length > 1 && accountsForAll(response, uploads, listKeys, refused))
      member.resolve(Math.max(1, listed));
    else if (refused) member.reject(replyError(response));
    else if (members.length > 1) member.reject(protocolError(UNACCOUNTED, { response }));
    else member.reject(new TransferError('http', 'errorRefused', { response }));
  });
}
