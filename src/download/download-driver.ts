import { onDemand } from '../platform/on-demand.js';
import type { Driver } from '../queue/driver.js';
import type { Engine } from '../queue/engine.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { Owner } from '../transfer/owner.js';
import type { Transfer } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';
import { isReachable } from '../transports/http/connectivity.js';
import { nameFromUrl } from './file-name.js';
import type { DownloadTarget } from './options.js';

const loadTransport = /* @__PURE__ */ onDemand(() => import('./fetch-download.js'), 'fetchDownload');

const targets = new WeakMap<Transfer, [url: string, target: DownloadTarget]>();

export const downloadDriver: Driver = {
  direction: 'download',

  async send(attempt: RunningAttempt<never>) {
    return (await loadTransport()).fetchDownload(attempt, ...targets.get(attempt.upload)!);
  },

  // Even a download that could not be continued has a destination to close.
  async discard(download) {
    (await loadTransport()).discardDownload(download, targets.get(download)![1]);
  },

  isReachable,

  // Each download has its own URL, so what a queue's elements can lend is their credentials.
  hasDestination: ({ headers, withCredentials }) => Boolean(headers || withCredentials),
};

export function addDownload(
  engine: Pick<Engine, 'create' | 'admit'>,
  owner: Owner,
  url: string | URL,
  target: DownloadTarget,
  options?: TransferOptions,
): Transfer {
  if (!url) throw new TypeError('A download needs a URL.');
  const name = target.name ?? target.fallbackName ?? nameFromUrl(String(url)) ?? 'download';
  const download = engine.create(owner, { name, size: null }, { options });
  targets.set(download, [String(url), target]);
  engine.admit(download);
  return download;
}
