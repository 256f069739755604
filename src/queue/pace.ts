import { SpeedMeter } from '../meter/speed-meter.js';
import type { Attempt } from './attempt.js';
import type { Batch } from './batch.js';
import { secondsLeft, type Progress } from './progress.js';
import type { Transfer } from './transfer.js';

type Pacing = Pick<Progress, 'speed' | 'eta' | 'stalled'>;

/** Speed and time left, of a queue and of each of its transfers. */
export class Pace {
  readonly meter = new SpeedMeter();
  readonly #running: ReadonlySet<Attempt>;

  constructor(running: ReadonlySet<Attempt>) {
    this.#running = running;
  }

  total(batch: Batch): Pacing {
    const { counts, files } = batch;
    const running = [...this.#running];
    if (!running.length) {
      return {
        speed: files > counts.queued ? 0 : null,
        eta: files && counts.done === files ? 0 : null,
        stalled: false,
      };
    }
    const sending = running.filter(({ upload }) => upload.state === 'sending');
    const stalled = sending.length > 0 && sending.every((attempt) => attempt.stalled);
    const speed = stalled ? 0 : this.meter.speed();
    const crossed = running.reduce((bytes, attempt) => bytes + attempt.sum('crossed'), 0);
    // Once everything is handed over, the time left is the server's to take.
    const more = sending.length + counts.queued + counts.preparing + counts.retrying > 0;
    return { speed, eta: more ? secondsLeft(batch.outstanding - crossed, speed) : null, stalled };
  }

  of({ attempt, state, size, confirmed }: Transfer): Pacing {
    if (state !== 'sending' || !attempt) {
      const unknown = state === 'queued' || state === 'preparing';
      return { speed: unknown ? null : 0, eta: state === 'done' ? 0 : null, stalled: false };
    }
    const { stalled } = attempt;
    const speed = stalled ? 0 : attempt.meter.speed();
    return { speed, eta: secondsLeft(size - confirmed - attempt.sum('crossed'), speed), stalled };
  }
}
