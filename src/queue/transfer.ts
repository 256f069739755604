import type { Attempt } from './attempt.js';
import type { TransferError } from './errors.js';
import type { TransferOptions } from './options.js';
import { percentOf, type Progress } from './progress.js';
import type { Queue } from './queue.js';
import { randomId } from '../platform/random-id.js';
import type { Source } from './source.js';
import type { TransferResponse } from './transport.js';

export type TransferState =
  | 'queued'
  | 'preparing'
  | 'sending'
  | 'waiting'
  | 'receiving'
  | 'paused'
  | 'offline'
  | 'retrying'
  | 'done'
  | 'failed'
  | 'cancelled';

export function isOutcome(state: TransferState): boolean {
  return state === 'done' || state === 'failed' || state === 'cancelled';
}

export type FileFacts = Pick<Transfer, 'name' | 'size'> & Partial<Pick<Transfer, 'path' | 'type'>>;

const idPrefix = randomId().slice(0, 20);
let created = 0;

/** One file on its way. */
export class Transfer {
  name: string;
  /** The path inside a picked folder, with the name at its end; otherwise just the name. */
  path: string;
  /** The MIME type. */
  type: string;
  /** The size in bytes. `null` while a stream or a download has not shown it. */
  size: number | null;
  /** `null` for a download, for a body that a function makes, and after a reload until the file is chosen again. */
  file: File | null;
  /** With the `checksum` option, the whole file's digest in hex, once it is known. */
  checksum: string | null = null;
  /** While `preparing`, the percent of that work, where it is known. */
  prepared: number | null = null;
  /** The server's last word: its success reply, or the reply that failed the upload. */
  response: TransferResponse | null = null;
  /** Why it failed, or why it is about to be tried again. */
  error: TransferError | null = null;
  /** When the state last changed, on the clock of `performance.now()`. */
  stateSinceMs = 0;
  /** While `retrying`, when the next try is due, on the same clock. */
  retryAtMs: number | null = null;

  /** @internal The try that is under way. */
  attempt?: Attempt;
  /** @internal What `add()` was given, in place of a picked file. */
  source?: Source;
  /** @internal The file as it was added, once `validate` and `transform` are through with it. */
  picked?: File;
  /** @internal Automatic retries in a row. */
  retries = 0;
  /** @internal What its transport saved to go on from. With one, the transfer is resumable. */
  checkpoint?: unknown;
  /** @internal Bytes that the server keeps from one attempt to the next. */
  stored = 0;
  /** @internal The most that was ever stored. Passing it is real progress. */
  mostStored = 0;
  /** @internal It is from before a reload, and has not been given its file. */
  awaitsFile = false;
  /** @internal Its file can be opened again without the picker. */
  reopenable = false;
  /** @internal Its last offline wait ended without a sign that the connection is back. */
  wokeBlind = false;
  /** @internal Asked to pause: no new attempt may start. */
  held = false;
  /** @internal Whether this run has had its `start` event. */
  started = false;
  /** @internal */
  loaded = 0;
  /** @internal */
  confirmed = 0;
  /** @internal The bytes that the percent goes by: `confirmed` where the server reports, and `loaded` elsewhere. */
  credited = 0;

  readonly #number = ++created;
  #state: TransferState = 'queued';
  #finished?: Promise<TransferResponse>;
  #settle?: () => void;
  readonly #queue: Queue;

  /** @internal */
  constructor(
    queue: Queue,
    about: File | FileFacts,
    /** @internal The options of the element that added it, which it keeps when another element joins the queue. */
    readonly scope?: TransferOptions,
  ) {
    this.#queue = queue;
    const isFile = about instanceof File;
    this.file = isFile ? about : null;
    this.name = about.name;
    this.path = (isFile ? about.webkitRelativePath : about.path) || this.name;
    this.type = about.type || 'application/octet-stream';
    this.size = about.size;
  }

  /** @internal Vue wraps objects without a tag in a proxy, through which private fields cannot be read. */
  get [Symbol.toStringTag](): string {
    return 'Transfer';
  }

  /** Unique, and the same for every try. */
  get id(): string {
    return idPrefix + this.#number.toString(16).padStart(12, '0');
  }

  get state(): TransferState {
    return this.#state;
  }

  /** Current whenever it is read. */
  get progress(): Progress {
    const { loaded, confirmed, size: total } = this;
    const percent = percentOf(this.credited, total, this.#state === 'done');
    return { loaded, confirmed, total, percent, ...this.#queue.pace.of(this) };
  }

  /** While `receiving`, the bytes of the reply so far. */
  get received(): number {
    return this.attempt?.received ?? 0;
  }

  /**
   * Resolves with the success reply; rejects with `error`, or with an `AbortError` when cancelled.
   * After `retry()` it is a new promise. Leaving it unread is fine.
   */
  get finished(): Promise<TransferResponse> {
    if (!this.#finished) {
      this.#finished = new Promise((resolve, reject) => {
        this.#settle = () => {
          if (this.#state === 'done') resolve(this.response!);
          else reject(this.error ?? new DOMException('The transfer was cancelled.', 'AbortError'));
        };
      });
      this.#finished.catch(() => {});
      if (isOutcome(this.#state)) this.#settle!();
    }
    return this.#finished;
  }

  /** Holds it back. A request that cannot be continued later is left to finish. */
  pause(): void {
    this.#queue.runner.pause(this);
  }

  resume(): void {
    this.#queue.runner.resume(this);
  }

  cancel(): void {
    this.#queue.runner.cancel(this);
  }

  /** Sends a failed or cancelled file again, or cuts short the wait of one that is retrying or offline. */
  retry(): void {
    this.#queue.runner.retry(this);
  }

  /** Takes it off the list, and cancels it if it is unfinished. */
  remove(): void {
    this.#queue.remove(this);
  }

  /** @internal Whether it may be the same file. Only the bytes can tell. */
  isLike({ name, size }: FileFacts): boolean {
    const own = this.picked ?? this;
    return name === own.name && size === own.size;
  }

  /** @internal */
  rename(name: string, type?: string): void {
    this.path = this.path.slice(0, this.path.length - this.name.length) + name;
    this.name = name;
    this.type = type || this.type;
  }

  /** @internal */
  resize(size: number | null): void {
    this.#queue.batch.recount(this, () => (this.size = size));
    this.count(this.confirmed, this.loaded, this.credited);
  }

  /** @internal The one place where the state changes. */
  enter(state: TransferState): void {
    const previous = this.#state;
    if (state === previous) return;
    this.#state = state;
    this.stateSinceMs = performance.now();
    if (state !== 'retrying') this.retryAtMs = null;
    if (isOutcome(previous)) this.#finished = this.#settle = undefined;
    this.#queue.stateChanged(this, previous, isOutcome(state) ? this.#settle : undefined);
  }

  /** @internal The one place where the byte counts change. */
  count(confirmed: number, loaded = confirmed, credited = confirmed): void {
    this.#queue.batch.recount(this, () => {
      const most = this.size ?? Infinity;
      this.loaded = Math.min(loaded, most);
      this.confirmed = Math.min(confirmed, most);
      this.credited = Math.min(credited, most);
    });
  }
}
