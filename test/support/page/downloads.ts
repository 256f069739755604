import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import { download, type DownloadOptions, type Transfer } from '../../../src/core.js';
import type { DownloadRequest, DownloadScript, DownloadStep } from '../server/download-script.js';
import { afterTest } from './cleanup.js';
import { digestOf } from './files.js';
import { replaceMethod } from './replace.js';
import { eventually } from './wait.js';

export const SIZE = 1_000_000;
export const PART = 400_000;

/** A file on a real server that plays one step for each request, and repeats the last step from then on. */
export async function serveFile(steps: DownloadStep[] = [], script: Partial<DownloadScript> = {}) {
  const { path, url } = await executeServerCommand<{ path: string; url: string }, object>('create-download', {
    size: SIZE,
    steps,
    ...script,
  });
  const requests = () => executeServerCommand<DownloadRequest[], string>('list-download-requests', path);
  const cut = () => executeServerCommand('order-download', { path, order: 'cut' });
  afterTest(cut);

  return {
    url,
    requests,
    /** Each request's `Range`, with the status that answered it. */
    exchanges: async () => (await requests()).map(({ headers, status }) => `${headers.range ?? 'whole'} ${status}`),
    /** Lets held replies go on. */
    release: () => executeServerCommand('order-download', { path, order: 'release' }),
    /** Closes the connections of held replies. */
    cut,
    /** Checks size and SHA-256 against the server's file, by default in its first version. */
    async expectCopy(copy: unknown, step: DownloadStep = {}) {
      expect(await digestOf(copy as Blob)).to.deep.equal(await executeServerCommand('digest-download', { path, step }));
    },
  };
}

/** `download()` with quick retries and nothing saved. It is removed when the test ends. */
export function startDownload(url: string, options: DownloadOptions = {}): Transfer {
  const transfer = download(url, { retryDelay: 0.01, save: false, ...options });
  afterTest(() => transfer.remove());
  return transfer;
}

/** A stream that keeps what it is given. Each write waits for `wait`. */
export function collector(wait?: () => unknown) {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  const sink = {
    state: 'open',
    blob: () => new Blob(pieces),
    stream: new WritableStream<Uint8Array>({
      async write(piece) {
        pieces.push(piece as Uint8Array<ArrayBuffer>);
        await wait?.();
      },
      close: (): void => void (sink.state = 'closed'),
      abort: (): void => void (sink.state = 'aborted'),
    }),
  };
  return sink;
}

/** A real file handle, in the origin's private file system. */
export async function privateFile(contents = ''): Promise<FileSystemFileHandle> {
  const directory = await navigator.storage.getDirectory();
  const handle = await directory.getFileHandle(`${crypto.randomUUID()}.bin`, { create: true });
  afterTest(() => directory.removeEntry(handle.name).catch(() => {}));
  const writable = await handle.createWritable();
  await writable.write(contents);
  await writable.close();
  return handle;
}

/** Takes the files that the page hands to the browser to save. */
export function catchSaves() {
  const saves: { name: string; blob: Promise<Blob> }[] = [];
  replaceMethod(
    HTMLAnchorElement.prototype,
    'click',
    (click) =>
      function (this: HTMLAnchorElement) {
        if (!this.href.startsWith('blob:')) return click.call(this);
        saves.push({ name: this.download, blob: fetch(this.href).then((reply) => reply.blob()) });
      },
  );
  return saves;
}

export function untilLoaded(transfer: Transfer, bytes: number) {
  return eventually(() => expect(transfer.progress.loaded, transfer.error?.message).to.equal(bytes));
}

/** Waits for a download to fail, and returns its error. */
export async function failureOf(transfer: Transfer) {
  await transfer.finished.catch(() => {});
  expect(transfer.state).to.equal('failed');
  return transfer.error!;
}
