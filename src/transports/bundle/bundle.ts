import { isRetryable } from '../../queue/scheduling/retry-policy.js';
import { after } from '../../queue/scheduling/waits.js';
import type { Slots } from '../../transfer/attempt/queue-resources.js';
import { TransferError } from '../../transfer/errors.js';
import { reportsFailure } from '../replies/failure-in-body.js';
import { sendBundle, type Member } from './bundle-request.js';
import { Carrier } from './carrier.js';
import { KeyedGroup } from './keyed-group.js';
import { isObject } from './listing.js';
import { listsRecords } from './split-reply.js';

/** How long an open bundle waits for another file, when none has come. */
const LINGER_MS = 15;
/** These are about the request as a whole, so fewer files would fare no better. */
const WHOLE_REQUEST_STATUSES = [401, 404, 405, 419];

/** Files that gather for one multipart request. Together they take one of the queue's slots. */
export class Bundle {
  readonly #members = new Set<Member>();
  readonly #slots: Slots;
  #bytes = 0;
  #sealed = false;
  #wake?: () => void;

  constructor(
    first: Member,
    private readonly limits: { files: number; bytes: number },
    private readonly onSealed: () => void,
  ) {
    this.#slots = first.attempt.resources.slots;
    this.#slots.join(this, 1);
    this.add(first);
    void this.#gather()
      .then(() => sendTogether([...this.#members], limits.files))
      .finally(() => this.#slots.release(this));
  }

  /** Takes the file, or else closes. */
  add(member: Member): boolean {
    const { attempt } = member;
    const fits = !this.#members.size || this.#bytes + wireSizeOf(member) <= this.limits.bytes;
    if (fits) {
      this.#members.add(member);
      this.#bytes += wireSizeOf(member);
      // Its slot lets the next file start, and come here too.
      this.#slots.hold(attempt, 0);
    }
    if (!fits || this.#members.size >= this.limits.files) this.#seal();
    return fits;
  }

  #seal(): void {
    if (this.#sealed) return;
    this.#sealed = true;
    this.onSealed();
    // At once, so that the next free slot comes here and starts no other file.
    void this.#slots.acquire(this);
    this.#wake?.();
  }

  /** Lends its slot for as long as that brings more files. */
  async #gather(): Promise<void> {
    // The first time, the slot may go to a bundle that was waiting for one, and so bring nothing.
    for (let fruitless = 0; !this.#sealed && fruitless < 2;) {
      const count = this.#members.size;
      this.#slots.lend(this);
      await new Promise<void>((resolve) => {
        const stopTimer = after(LINGER_MS, resolve);
        this.#wake = () => resolve(stopTimer());
      });
      await this.#slots.acquire(this);
      fruitless = this.#members.size > count ? 0 : fruitless + 1;
    }
    this.#seal();
  }
}

/** A part's headers and boundary count towards a server's limit too. */
function wireSizeOf({ attempt: { body, upload } }: Member): number {
  return body.size + 200 + 2 * upload.path.length;
}

function concernsOneFile(error: TransferError): boolean {
  if (error.code === 'unreadable') return true;
  // A 2xx that fails for another reason than its own words may have stored them all.
  if (error.status! < 300) return reportsFailure(error.response!) && !listsRecords(error.response!);
  return Boolean(error.status) && !isRetryable(error) && !WHOLE_REQUEST_STATUSES.includes(error.status!);
}

function isJsonRefusal(error: unknown): error is TransferError {
  return error instanceof TransferError && error.status! < 300 && isObject(error.response!.body);
}

/** Sends these files in one request, and decides what follows for each. `most` is the size of their next bundle, if they need one. */
export async function sendTogether(given: Member[], most: number, earlier?: KeyedGroup): Promise<void> {
  const members = given.filter(({ attempt }) => !attempt.signal.aborted);
  if (!members.length) return;
  const attempts = members.map(({ attempt }) => attempt);
  const carrier = new Carrier(attempts);
  const group =
    earlier ?? (carrier.options.idempotencyKey ? new KeyedGroup(attempts.map(({ upload }) => upload)) : undefined);
  // A file that is cancelled must not reach the server, so the others start over without it.
  const stop = ({ target }: Event): void => {
    const reason: unknown = (target as AbortSignal).reason;
    // Retry on a request without an answer is for all of its files.
    const retried = attempts.some(({ signal, upload }) => signal === target && upload.status.kind === 'queued');
    if (reason instanceof TransferError) {
      carrier.abort(reason);
      // Each file times out with an error of its own, and only the first is told that a 2xx had begun.
      reason.retryable ??= (carrier.signal.reason as Partial<TransferError>).retryable;
    } else if (retried || !carrier.handedOver || attempts.every(({ signal }) => signal.aborted)) carrier.abort();
  };
  for (const { signal } of attempts) signal.addEventListener('abort', stop);
  try {
    await sendBundle(members, carrier, group);
    group?.disband();
  } catch (error) {
    const stopped = carrier.signal.aborted && !(error instanceof TransferError);
    const mayConcernOne = error instanceof TransferError && concernsOneFile(error);
    const mayPart = mayConcernOne && (!earlier || earlier.mayPartAfter(error));
    const mayRegroup = mayPart && members.length > 1;
    const isStuck = group?.isStuckAfter(isJsonRefusal(error) && !listsRecords(error.response!));
    if (mayPart || isStuck) group?.disband();
    for (const member of members) {
      if (stopped) member.resolve(most);
      else if (mayRegroup) member.resolve(Math.ceil(members.length / 2));
      else member.reject(error);
    }
  }
}
