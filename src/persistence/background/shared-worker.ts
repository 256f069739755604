import { after } from '../../queue/scheduling/waits.js';
import { JOB_VERSION } from './job.js';
import type { HostRequest } from './messages.js';

/** A script that loads and is not ours never answers. */
const PATIENCE_MS = 20_000;
const OPTIONS = { name: `upload-progress ${JOB_VERSION}`, type: 'module', extendedLifetime: true } as const;

/** The host that a page gives its files to. */
export interface HostLink {
  readonly id: string;
  handle(request: HostRequest): void;
}

/** Whether a shared worker can outlive its pages. A browser that knows the option reads it before it refuses the URL. */
export function hasLastingWorkers(): boolean {
  let known = false;
  const options = Object.defineProperty({}, 'extendedLifetime', { get: () => (known = true) });
  try {
    startWorker('http://[', options);
  } catch {
    // That is the invalid URL, or a browser without shared workers.
  }
  return known;
}

/** Connects to the worker at a URL, which starts if it is not running. It lives as long as a connected page does. */
export function startWorker(url: string, options: WorkerOptions = OPTIONS): SharedWorker {
  // Bundlers rewrite a call that names the class.
  return Reflect.construct<[string, WorkerOptions], SharedWorker>(SharedWorker, [url, options]);
}

/** Resolves with the worker's host for a queue, and rejects if the worker cannot start. */
export function connectToWorker(url: string, queue: string): Promise<HostLink> {
  return new Promise((resolve, reject) => {
    const worker = startWorker(url);
    const { port } = worker;
    const stopTimer = after(PATIENCE_MS, () => reject(new Error('It does not answer.')));
    worker.onerror = () => reject(new Error('It could not be loaded.'));
    port.onmessage = ({ data: id }: MessageEvent<string>) => {
      stopTimer();
      resolve({ id, handle: (request) => port.postMessage(request) });
    };
    port.postMessage(queue);
  });
}
