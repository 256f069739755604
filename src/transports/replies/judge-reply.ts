import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { HttpRequest } from '../http/request.js';
import { isTooLarge, replyError } from './server-message.js';

/** A reply, and how it was reached. */
export interface Reply {
  response: TransferResponse;
  /** A redirect led to a web page, such as a sign-in form. */
  diverted: boolean;
}

/**
 * The one judge of success, for every protocol. It resolves with whether the server took the request's body, and
 * throws when the reply is a refusal.
 */
export async function judgeReply(
  attempt: RunningAttempt,
  request: HttpRequest,
  { response, diverted }: Reply,
): Promise<boolean> {
  const byProtocol = diverted ? undefined : request.check?.(response);
  if (byProtocol !== undefined) return byProtocol;
  const isSuccess = request.foreign || request.bytes === undefined ? undefined : attempt.options.isSuccess;
  const byApplication = await attempt.ask('isSuccess', isSuccess, response, attempt.upload);
  if (byApplication ?? (response.status < 300 && !diverted && !isTooLarge(response))) return true;
  throw diverted ? new TransferError('http', 'errorRedirected', { response }) : replyError(response);
}
