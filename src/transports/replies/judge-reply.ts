import { onDemand } from '../../platform/on-demand.js';
import type { Requester } from '../../transfer/attempt/requester.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { HttpRequest, Reply } from '../http/request.js';
import { redirectError } from './redirects.js';
import { isRefusal } from './verdict.js';

const loadReasons = onDemand(() => import('./reply-error.js'), 'replyError');

/** Whether a request ends a file, at the application's own server. Once that has answered 2xx, the file may be stored. */
export function isLastRequest({ upload }: Requester, { bytes, foreign }: HttpRequest): boolean {
  return !foreign && bytes !== undefined && upload.bytes.stored + bytes >= (upload.size ?? Infinity);
}

/**
 * The one judge of success, for every protocol. It resolves with whether the server took the request's body, and
 * throws when the reply is a refusal. A status of 200 is evidence, and not yet the server's yes.
 */
export async function judgeReply(attempt: Requester, request: HttpRequest, reply: Reply): Promise<boolean> {
  const { response, redirected, vetoed } = reply;
  const { options, upload } = attempt;
  if (vetoed) throw await errorFor(response);
  const misdirected = redirected ? await redirectError(attempt, request, reply) : undefined;

  const byProtocol = misdirected ? undefined : request.check?.(response);
  if (byProtocol !== undefined) return byProtocol;
  const hasFile = request.bytes !== undefined;
  const criteria = request.foreign || !hasFile ? undefined : options;
  const byApplication = await attempt
    .ask('isSuccess', criteria?.isSuccess, response, upload)
    .catch((error: TransferError) => {
      // That the application's function has failed says nothing against the file.
      if (response.status < 300) error.retryable = false;
      throw error;
    });
  const isRefused = (): boolean =>
    response.status >= 300 ||
    (hasFile &&
      isRefusal(response, criteria ?? {}, Boolean(criteria?.successWhen) && !isLastRequest(attempt, request)));
  if (byApplication ?? !(misdirected ?? isRefused())) return true;
  throw misdirected ?? (await errorFor(response, request.bytes));
}

/** The verdict stands even if the code that reads the server's reason cannot be loaded. */
async function errorFor(response: TransferResponse, bytes?: number): Promise<TransferError> {
  const { status } = response;
  const reasons = await loadReasons().catch(() => {});
  const [code, key] =
    status === 413
      ? (['too-large', 'errorRefusedSize'] as const)
      : (['http', status < 300 ? 'errorRefused' : 'errorHttp'] as const);
  return reasons?.replyError(response, bytes) ?? new TransferError(code, key, { response, values: { status } });
}
