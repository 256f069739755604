import type { PageRecord, Reading } from '../run.js';
import type { Client, Settings, Uploader } from './client.js';
import { recordRequests } from './record-requests.js';
import { runUnattended } from './run-unattended.js';

const READ_EVERY_MS = 100;

declare global {
  interface Window {
    truth: { prepare(settings: Settings): void; measure(startAt: number): Promise<PageRecord> };
  }
}

async function measure(uploader: Uploader, files: File[], startAt: number): Promise<PageRecord> {
  const originMs = performance.now() + startAt - Date.now();
  const elapsedMs = () => Math.round(performance.now() - originMs);
  const events = recordRequests(files, originMs);
  const shown: Reading[] = [];

  await new Promise((resolve) => setTimeout(resolve, -elapsedMs()));
  const timer = setInterval(() => shown.push({ t: elapsedMs(), ...uploader.read() }), READ_EVERY_MS);
  await uploader.upload().finally(() => clearInterval(timer));
  return { endMs: elapsedMs(), events, shown };
}

/** Lets the benchmark drive `client` with the files in the page's input. */
export function offer(client: Client): void {
  let files: File[];
  let uploader: Uploader;
  window.truth = {
    prepare(settings) {
      files = [...document.querySelector<HTMLInputElement>('#files')!.files!];
      uploader = client(files, settings);
    },
    measure: (startAt) => measure(uploader, files, startAt),
  };
  if (location.search === '?unattended') void runUnattended();
}
