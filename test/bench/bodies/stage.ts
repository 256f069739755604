import type { Browser, Page } from 'playwright-core';
import { temporaryReceiver } from '../../support/server/temporary-receiver.js';
import { servePage } from '../harness/serve.js';

const MARKUP = '<upload-progress retries="0"><input type="file"></upload-progress>';

export const DESTINATIONS = {
  raw: { protocol: 'raw', endpoint: '/upload' },
  chunked: { protocol: 'chunked', endpoint: '/chunked/plupload' },
  tus: { protocol: 'tus', endpoint: '/tus' },
};

/** Body bytes as they reached the server, and when their request began. */
export interface Arrival {
  requestMs: number;
  timeMs: number;
  bytes: number;
}

/** One page with the element, and a receiver that logs what arrives. */
export async function openStage(browser: Browser) {
  const receiver = await temporaryReceiver();
  const arrivals: Arrival[] = [];
  const server = await servePage(MARKUP, (request, response) => {
    const requestMs = performance.now();
    const push = request.push.bind(request);
    request.push = (chunk) => {
      if (chunk) arrivals.push({ requestMs, timeMs: performance.now(), bytes: chunk.length });
      return push(chunk);
    };
    receiver.handle(request, response);
  });
  // The receiver loads its tus server on first use.
  await fetch(`${server.origin}/tus`, { method: 'OPTIONS' });
  const page: Page = await browser.newPage();
  const configure = (options: object) =>
    page.evaluate((given) => void Object.assign(document.querySelector('upload-progress')!, given), options);

  return {
    page,
    arrivals,
    configure,
    /** Loads the page afresh, with these options on the element. */
    async reset(options: object) {
      await page.goto(server.origin);
      await configure(options);
      arrivals.length = 0;
    },
    pick: (path: string) => page.setInputFiles('upload-progress > input', path),
    /** Resolves with the upload's checksum, and rejects if it fails. */
    finished: () =>
      page.evaluate(async () => {
        const upload = document.querySelector('upload-progress')!.uploads[0]!;
        await upload.finished;
        return upload.checksum;
      }),
    async close() {
      await server.close();
      await receiver.remove();
    },
  };
}

export type Stage = Awaited<ReturnType<typeof openStage>>;
