import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { withinSpeedLimit } from '../transports/http/speed-limit.js';
import { brokenError } from './request.js';
import type { Sink } from './sink.js';

/** Stands in for the length of a reply, which may be unknown. */
const ENDLESS = 2 ** 50;
const REPORT_MS = 50;
/** Under a speed limit, bytes pass in small pieces. That keeps it smooth, also just after it is lowered. */
const PIECES_PER_SECOND = 20;
const LARGEST_PIECE_BYTES = 65_536;

/** Moves a reply's body into the sink, past the first `skip` bytes, no faster than the sink and the limit allow. */
export async function drain(
  attempt: RunningAttempt,
  body: AsyncIterator<Uint8Array, void>,
  sink: Sink,
  skip: number,
): Promise<void> {
  const { upload: download, signal, resources } = attempt;
  const start = sink.written;
  attempt.confirm(start);
  const reporter = attempt.track(ENDLESS);
  let reportedMs = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const report = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (sink.written > (download.size ?? Infinity)) attempt.resize(null);
    reporter.acknowledge(sink.written - start);
    reportedMs = performance.now();
  };
  attempt.wrapBody(() => ({ storedAtEnd: () => sink.written }));
  signal.addEventListener('abort', () => clearTimeout(timer));

  for (;;) {
    // Only a wait for the network can be a stall, and not one for the sink or the limit.
    reporter.expectBytes(true);
    const { done, value } = await body.next();
    reporter.expectBytes(false);
    if (done) break;
    // The sink may transfer the buffer away, so the length is read first, and a part of it is a copy.
    const { length } = value;
    for (let offset = 0, end = length; offset < length; offset = end, end = length) {
      const maxSpeed = resources.maxSpeed();
      if (maxSpeed) {
        end = Math.min(length, offset + Math.min(LARGEST_PIECE_BYTES, Math.ceil(maxSpeed / PIECES_PER_SECOND)));
        await withinSpeedLimit(attempt, end - offset);
      }
      signal.throwIfAborted();
      const from = Math.min(end, offset + skip);
      if (skip && !repeats(value.subarray(offset, from), skip, sink.tail)) throw brokenError();
      skip -= from - offset;
      if (from === end) continue;
      const writing = sink.write(end - from === length ? value : value.slice(from, end));
      // The timer tells of the last bytes before a silence. It cannot do alone, as a hidden tab slows it.
      if (performance.now() - reportedMs > REPORT_MS) report();
      else timer ??= setTimeout(report, REPORT_MS);
      await writing;
    }
  }
  signal.throwIfAborted();
  report();
  if (skip) throw brokenError();
}

/** Whether `bytes`, which start `back` bytes before the end of what was written, agree with its tail. */
function repeats(bytes: Uint8Array, back: number, tail: number[]): boolean {
  return tail.every((byte, index) => (bytes[back - tail.length + index] ?? byte) === byte);
}
