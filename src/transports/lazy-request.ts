import { onDemand } from '../platform/on-demand.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferResponse } from '../transfer/response.js';
import type { Attempt } from '../transfer/transport.js';
import type { HttpRequest } from './http/request.js';

// A plain re-export would make bundlers load axios with the package's entry, before the widget is drawn.
const loadHttp = onDemand(() => import('./send-request.js'), 'sendRequest');

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * It applies `compress`, `checksum` and `maxSpeed`. Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: Attempt, request: HttpRequest): Promise<TransferResponse> {
  return (await loadHttp()).sendRequest(attempt as RunningAttempt, request);
}
