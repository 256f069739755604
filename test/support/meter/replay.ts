import { readFileSync } from 'node:fs';
import { progressEventReducer } from 'axios/unsafe/helpers/progressEventReducer.js';
import { vi } from 'vitest';
import { TransferQueue } from '../../../src/core.js';

const READ_EVERY_MS = 100;

export function loadTrace(name) {
  return JSON.parse(readFileSync(new URL(`../../fixtures/traces/${name}.json`, import.meta.url), 'utf8'));
}

export function useFakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'] });
}

/** A file that has a size and no bytes. */
export function fileOfSize(size, name = 'file') {
  return Object.defineProperty(new File([], name), 'size', { value: size });
}

/** Tells the flight what the server had, as often as a poll gets through the router's queue as it fills. */
function poll(flight, arrivals, { link, queueBytes }) {
  flight.watched = true;
  const fullQueueMs = (queueBytes * 8) / (link[0][1] * 1000);
  const ask = () => {
    flight.acknowledge(arrivals.findLast(([ms]) => ms <= performance.now())?.[1] ?? 0);
    timer = setTimeout(ask, 200 + Math.min(fullQueueMs, performance.now() / 2));
  };
  let timer = setTimeout(ask, 200);
  return () => clearTimeout(timer);
}

/** Plays one request's recorded events to its attempt, through axios's own throttle. */
function playRequest(trace, attempt, request, polled) {
  const flight = attempt.track(attempt.upload.size);
  const [report, flush] = progressEventReducer(({ loaded, total, event }) => flight.report(loaded, total, event.t));
  const events = trace.events.filter((event) => event.request === request);
  const stopPolling = polled && poll(flight, trace.receivedByRequest[request], trace);
  return new Promise((resolve) => {
    const play = (event) => {
      if (event.type === 'progress') report({ ...event, lengthComputable: true });
      if (event.type === 'progress' && event.loaded === event.total) flush();
      if (event.type !== 'response') return;
      if (stopPolling) stopPolling();
      flight.end(true);
      resolve({ status: 200, headers: {}, body: '' });
    };
    // WebKit reports every 8 kB, in bursts, and a fake timer for each report would be slow.
    const bursts = new Map();
    for (const event of events) bursts.set(event.t, [...(bursts.get(event.t) ?? []), event]);
    for (const [t, burst] of bursts) setTimeout(() => burst.forEach(play), t - performance.now());
  });
}

/** Runs a trace through a real queue on a fake clock, and returns what it showed ten times a second. */
export async function replay(trace, { polled = false } = {}) {
  useFakeClock();
  try {
    const transport = { send: (attempt) => playRequest(trace, attempt, Number(attempt.upload.name), polled) };
    const queue = new TransferQueue({ transport });
    const uploads = queue.addFiles(trace.files.map((size, index) => fileOfSize(size, String(index))));
    const shown = [];
    for (let t = READ_EVERY_MS; t < trace.endMs; t += READ_EVERY_MS) {
      await vi.advanceTimersByTimeAsync(READ_EVERY_MS);
      const files = uploads.map(
        (upload, request) => /sending|waiting/.test(upload.state) && { request, ...upload.progress },
      );
      shown.push({ t, ...queue.progress, files: files.filter(Boolean) });
    }
    return shown;
  } finally {
    vi.useRealTimers();
  }
}
