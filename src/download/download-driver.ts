import { exportOnDemand } from '../platform/on-demand.js';
import type { Driver } from '../queue/driver.js';
import type { Engine } from '../queue/engine.js';
import type { Owner } from '../transfer/owner.js';
import type { Transfer } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';
import { nameFromUrl } from './file-name.js';
import type { DownloadTarget } from './options.js';

export const loadDownloadRunner = /* @__PURE__ */ exportOnDemand(() => import('./download-sender.js'), 'createDownloadRunner');

const targets = new WeakMap<Transfer, [url: string, target: DownloadTarget]>();

export function downloadDriver(engine: Engine): Driver {
  return {
    direction: 'download',
    loadRunner: loadDownloadRunner,
    createRunner: () => loadDownloadRunner.loaded?.(engine, (download) => targets.get(download)!),
    // Each download has its own URL, so what a queue's elements can lend is their credentials.
    hasDestination: ({ headers, withCredentials }) => Boolean(headers || withCredentials),
  };
}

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
