import { redraw, type RedrawJob, type Redrawn } from './redraw.js';

/** A decoded photo takes some 50 MB, so only a few are open at once. */
const MOST_WORKERS = Math.min(3, globalThis.navigator?.hardwareConcurrency ?? 2);
const IDLE_MS = 2000;

type Answer = { redrawn: Redrawn } | { failure: string };

const idle = new Map<Worker, ReturnType<typeof setTimeout>>();
const waiting: (() => void)[] = [];
let busy = 0;
/** A security policy forbids the worker, or a bundler has changed its source. */
let workersFail = false;

/** From a Blob, because no way of naming a worker's file works with every bundler and from a CDN. */
function startWorker(): Worker {
  const reply = '.then((redrawn) => postMessage({ redrawn }), (error) => postMessage({ failure: error.name }))';
  const url = URL.createObjectURL(
    new Blob([`onmessage = ({ data }) => (${String(redraw)})(data)${reply}`], { type: 'text/javascript' }),
  );
  try {
    return new Worker(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

function retire(worker: Worker): void {
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  worker.terminate();
}

/** Gives nothing where workers cannot be used. */
async function askWorker(job: RedrawJob): Promise<Answer | undefined> {
  let [worker] = idle.keys();
  try {
    const used = (worker ??= startWorker());
    clearTimeout(idle.get(used));
    idle.delete(used);
    const answer = await new Promise<Answer>((resolve, reject) => {
      used.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
      used.onerror = (event) => reject(new Error((event.preventDefault(), event.message)));
      used.postMessage(job);
    });
    if ('failure' in answer && answer.failure === 'ReferenceError') throw new Error('The worker lacks something.');
    idle.set(used, setTimeout(retire, IDLE_MS, used));
    return answer;
  } catch {
    workersFail = true;
    if (worker) retire(worker);
  }
}

/** Redraws a picture off the main thread, when its turn comes. Gives nothing for one that the browser cannot decode. */
export async function redrawInTurn(job: RedrawJob, isWanted: () => boolean): Promise<Redrawn | undefined> {
  if (busy < MOST_WORKERS) busy++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    if (!isWanted()) throw new DOMException('The transfer was cancelled.', 'AbortError');
    const answer = workersFail ? undefined : await askWorker(job);
    if (answer) return 'redrawn' in answer ? answer.redrawn : undefined;
    return await redraw(job).catch(() => undefined);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else busy--;
  }
}
