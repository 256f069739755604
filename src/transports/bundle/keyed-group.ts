import { after } from '../../queue/scheduling/waits.js';
import type { TransferError } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Member } from './bundle-request.js';

/** How often the files that wait look whether one that is missing has been cancelled. */
const LOOK_MS = 50;

const groups = new WeakMap<ManagedTransfer, KeyedGroup>();

/**
 * Files that went in one request under one `Idempotency-Key`. Until the server has said what became of that request, they go
 * again only together, in the same order and under the same key.
 */
export class KeyedGroup {
  readonly key: string;
  /** The files of the first request, with any that have been removed since. */
  readonly uploads: ManagedTransfer[];
  readonly #arrived = new Map<ManagedTransfer, Member>();
  #refused = false;
  #refusals = 0;

  constructor(uploads: ManagedTransfer[]) {
    const [first, last] = [uploads[0]!, uploads.at(-1)!];
    this.key = first === last ? first.id : `${first.id}-${last.id}-${uploads.length}`;
    this.uploads = uploads;
    for (const upload of uploads) groups.set(upload, this);
  }

  static of(upload: ManagedTransfer): KeyedGroup | undefined {
    return groups.get(upload);
  }

  /**
   * Whether the files may go under other keys, now that a repeat of their request has met this error. An error status may be about
   * the repeat alone, like the 409 of a server that is still at work on the first request. So the person has to ask once more.
   */
  mayPartAfter({ status }: TransferError): boolean {
    if (!status) return false;
    const refusedBefore = this.#refused;
    this.#refused = true;
    return status < 300 || refusedBefore;
  }

  /**
   * Notes how a try has failed, and returns whether the application has refused two or more, and every one. It may remember that
   * under the key, and Retry must be able to get past it. After any other failure the files may be stored, so the key stays.
   */
  isStuckAfter(refusedByApplication: boolean): boolean {
    this.#refusals = refusedByApplication ? this.#refusals + 1 : -Infinity;
    return this.#refusals > 1;
  }

  disband(): void {
    for (const upload of this.uploads) if (groups.get(upload) === this) groups.delete(upload);
  }

  /** Waits for the others. Resolves with them all for the one member that is to send them, and with nothing for the rest. */
  async join(member: Member): Promise<Member[] | undefined> {
    const { attempt } = member;
    this.#arrived.set(attempt.upload, member);
    attempt.resources.slots.hold(attempt, 0);
    // Retry on one of them is for all.
    if (!attempt.history?.retries) for (const upload of this.uploads) if (upload.state === 'failed') upload.retry();
    while (this.#arrived.get(attempt.upload) === member && !attempt.signal.aborted) {
      const expected = this.uploads.filter(({ state }) => state !== 'cancelled' && state !== 'failed');
      const members = expected.map((upload) => this.#arrived.get(upload));
      if (members.every((one): one is Member => one?.attempt.signal.aborted === false)) {
        this.#arrived.clear();
        return members;
      }
      await new Promise<void>((resolve) => after(LOOK_MS, resolve));
    }
  }
}
