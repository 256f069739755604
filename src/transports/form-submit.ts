import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { configError } from '../transfer/errors.js';
import type { TransferResponse } from '../transfer/response.js';
import type { Transfer } from '../transfer/transfer.js';
import type { Transport } from '../transfer/transport.js';

/** For each file of a form that is being sent: takes its attempt, and settles with the form's reply. */
export const formRequests = new WeakMap<Transfer, (attempt: RunningAttempt) => Promise<TransferResponse>>();

/** The files go with their form's own request. Until there is one, an attempt only prepares its file. */
export const formSubmit: Transport = {
  send(attempt: RunningAttempt) {
    const { upload, signal } = attempt;
    const join = formRequests.get(upload);
    if (join) return join(attempt);
    if (!upload.file) throw configError('protocol="submit" takes only whole files.');
    upload.dispatch({ type: 'hold', forForm: true });
    throw signal.reason;
  },
};
