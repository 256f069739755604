import type { RequestEvent } from '../run.js';

function fileIn(body: unknown): File | undefined {
  return (body instanceof FormData ? [...body.values()] : [body]).find((value) => value instanceof File);
}

/** Collects the browser's own events for each request that carries one of `files`, before any library throttles them. */
export function recordRequests(files: File[], originMs: number): RequestEvent[] {
  const events: RequestEvent[] = [];
  const indexes = new Map(files.map(({ name }, index) => [name, index]));
  const { send } = XMLHttpRequest.prototype;

  XMLHttpRequest.prototype.send = function (body) {
    const request = indexes.get(fileIn(body)?.name ?? '');
    if (request !== undefined) {
      const note = (timeMs: number, type: RequestEvent['type'], bytes?: { loaded: number; total: number }) =>
        events.push({ t: Math.round(timeMs - originMs), request, type, ...bytes });
      note(performance.now(), 'start');
      this.upload.addEventListener('progress', ({ timeStamp, loaded, total }) =>
        note(timeStamp, 'progress', { loaded, total }),
      );
      this.addEventListener('load', ({ timeStamp }) => note(timeStamp, 'response'));
    }
    send.call(this, body);
  };
  return events;
}
