import { loadWithRetries, onDemand } from '../../platform/on-demand.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { HttpRequest, Reply } from '../http/request.js';

const loadInspector = onDemand(() => import('./inspect-reply.js'), 'replyError');

/** A reply without any of this cannot be a refusal in disguise. */
const SUSPICIOUS =
  /error|warning|exceed|fail|false|reject|refus|denied|sorry|(ok|success|succeeded)"\s*:\s*"?0|"status\w*"\s*:\s*"?[45]|\[\s*\]/i;

/**
 * The one judge of success, for every protocol. It resolves with whether the server took the request's body, and
 * throws when the reply is a refusal. A status of 200 is evidence, and not yet the server's yes.
 */
export async function judgeReply(attempt: RunningAttempt, request: HttpRequest, reply: Reply): Promise<boolean> {
  const { response, redirected, vetoed } = reply;
  const { status, text = '' } = response;
  const doubtful = status >= 300 || redirected || vetoed || SUSPICIOUS.test(text);
  const inspector = doubtful ? await loadWithRetries(loadInspector) : undefined;
  if (vetoed) throw inspector!.replyError(response);
  const misdirected = redirected ? await inspector!.redirectError(attempt, request, reply) : undefined;

  const byProtocol = misdirected ? undefined : request.check?.(response);
  if (byProtocol !== undefined) return byProtocol;
  const isSuccess = request.foreign || request.bytes === undefined ? undefined : attempt.options.isSuccess;
  const byApplication = await attempt.ask('isSuccess', isSuccess, response, attempt.upload);
  const refused =
    misdirected ?? (status >= 300 || (request.bytes !== undefined && inspector?.reportsFailure(response)));
  if (byApplication ?? !refused) return true;
  throw misdirected ?? (await loadWithRetries(loadInspector)).replyError(response, request.bytes);
}
