import { TransferError, type Transport } from '../../../src/core.js';

const BUSY = { status: 503, headers: { 'retry-after': '90' }, body: '' };

/** Takes each file to the state that its name begins with, and keeps it there, so that all can be seen at once. */
export const stagedTransport: Transport = {
  canStream: () => true,
  async send(attempt) {
    const { upload, signal } = attempt;
    const [state] = upload.name.split(/\W/);
    const size = upload.size ?? 1e9;
    if (state === 'done') return { status: 200, headers: {}, body: {} };
    if (state === 'failed') throw new TransferError('http', 'errorHttp', { values: { status: 403 }, retryable: false });
    if (state === 'retrying') throw new TransferError('http', 'errorHttp', { values: { status: 503 }, response: BUSY });
    if (state === 'offline') throw new TransferError('network', 'errorNetwork');

    if (state === 'preparing') attempt.prepare(40);
    else {
      attempt.save({});
      const flight = attempt.track(size);
      let sent = 0;
      const timer = setInterval(() => {
        if (state === 'stalled' && sent > size / 100) return;
        sent = state === 'waiting' || state === 'receiving' ? size : Math.min(size - 1, sent + size / 300);
        flight.report(Math.floor(sent));
        if (state === 'receiving') flight.reportReply(2000);
        if (state === 'paused') upload.pause();
        if (state === 'cancelled') upload.cancel();
      }, 100);
      signal.addEventListener('abort', () => clearInterval(timer));
    }
    return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  },
};
