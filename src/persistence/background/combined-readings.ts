import type { Readings } from '../../queue/speed-estimator.js';
import type { Totals } from '../../queue/totals.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Estimate } from '../../transfer/progress.js';
import type { HostSnapshot } from './messages.js';
import type { Mirror } from './mirror.js';

/** The speed and time left that a page shows: those that the hosts have measured, with its own. */
export class CombinedReadings implements Readings {
  /** The last snapshot of each host that is alive. */
  readonly hosts = new Map<string, HostSnapshot>();
  readonly #active = new Map<ManagedTransfer, Mirror>();
  readonly #own: Readings;
  readonly #totals: Totals;

  constructor(own: Readings, totals: Totals) {
    this.#own = own;
    this.#totals = totals;
  }

  get moving(): ManagedTransfer[] {
    return [...this.#own.moving, ...this.#active.keys()];
  }

  get total(): Estimate | undefined {
    const parts = this.#sending.map(({ total }) => total!);
    const measured = parts.filter(({ speed }) => speed);
    if (measured.length < 2) return measured[0] ?? parts[0];
    // Two tabs or two releases are sending, each with its own meter.
    const speed = measured.reduce((sum, part) => sum + part.speed!, 0);
    const { total, loaded } = this.#totals;
    return { speed, eta: total === null ? null : (total - loaded) / speed || null, stalled: false };
  }

  get history(): number[] {
    return ([...this.hosts.values()].find(({ history }) => history.length) ?? this.#own).history;
  }

  of(transfer: ManagedTransfer): Estimate | undefined {
    const mirror = this.#active.get(transfer);
    if (!mirror) return this.#own.of(transfer);
    const { speed = null, eta = null, stalled = false } = this.hosts.has(mirror.host) ? mirror.last! : {};
    return { speed, eta, stalled };
  }

  /** Notes whether a row's job has an attempt under way. */
  follow(mirror: Mirror): void {
    const { row } = mirror;
    if (row.remote === mirror && row.attempt) this.#active.set(row, mirror);
    else this.#active.delete(row);
  }

  get #sending(): Pick<Readings, 'total'>[] {
    return [...(this.#active.size ? this.hosts.values() : []), this.#own].filter(({ total }) => total);
  }
}
