import type { SpeedMeter } from '../../meter/speed-meter.js';
import type { ManagedTransfer } from '../managed-transfer.js';
import type { RequestProgress } from './request-progress.js';

/** What the attempts of one queue share: the meter, the speed limit, and the slots that `concurrency` allows. */
export interface QueueResources {
  /** The state of a transfer whose bytes are moving. */
  readonly flow: 'sending' | 'receiving';
  readonly meter: SpeedMeter;
  readonly slots: Slots;
  maxSpeed(): number | undefined;
  /** Resolves when the server's limit on the rate allows another request. `undefined` while none is known. */
  turn(signal: AbortSignal): Promise<void> | undefined;
  /** How many attempts are under way. */
  attemptCount(): number;
  /** The server has taken a request. */
  noteDelivery(request: RequestProgress, upload: ManagedTransfer): void;
  noteCompression(bytes: number, wireBytes: number): void;
}

/** Each request in flight needs a slot. An attempt starts with one. */
export interface Slots {
  /** Whether one is free that no waiting file needs. */
  readonly hasSpare: boolean;
  /** Admits a holder. One that has been released stays out, whatever it asks for later. */
  join(holder: object, count: number): void;
  release(holder: object): void;
  /** Sets how many the holder has. */
  hold(holder: object, count: number): void;
  /** Gives up the holder's slots for a while. It is refused when too many have done so. */
  lend(holder: object): void;
  /** Resolves once the holder has a slot, and never if its attempt ends first. `undefined` if it has one already. */
  acquire(holder: object): Promise<void> | undefined;
}
