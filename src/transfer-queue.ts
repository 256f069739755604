import { factsOf } from './body/whole-body.js';
import { brokenRule, tooManyError } from './intake/rules.js';
import type { Persistence } from './persistence/persistence.js';
import { loadWithRetries, onDemand } from './platform/on-demand.js';
import type { Attempt } from './queue/attempt.js';
import type { TransferError } from './queue/errors.js';
import type { ListenerMethod, UploadEventMap } from './queue/events.js';
import type { ResolvedOptions, TransferOptions } from './queue/options.js';
import { Queue } from './queue/queue.js';
import type { Source } from './queue/source.js';
import { Transfer } from './queue/transfer.js';
import type { TransferResponse, Transport } from './queue/transport.js';
import { isReachable } from './transports/connectivity.js';
import { transportFor } from './transports/protocols.js';

const loadHooks = onDemand(() => import('./intake/screen.js'));
const loadBodies = onDemand(() => import('./body/prepare.js'));
const loadPersistence = onDemand(() => import('./persistence/persistence.js'));

/** Past this a list costs more memory than a page should ask for. */
const MOST_FILES = 200_000;

const lastTransports = new WeakMap<Transfer, Transport>();
const namedQueues = new Map<string, TransferQueue>();

/** Uploads files, with or without a view. It is where the queue meets the rules and the protocols. */
export class TransferQueue extends Queue {
  declare addEventListener: ListenerMethod<UploadEventMap>;
  declare removeEventListener: ListenerMethod<UploadEventMap>;

  /** The queue that elements with this `queue` attribute share. It lives as long as the page. */
  static named(name: string): TransferQueue {
    if (!namedQueues.has(name)) namedQueues.set(name, new TransferQueue({}, name));
    return namedQueues.get(name)!;
  }

  #persistence?: Persistence;
  readonly #name?: string;

  /** `name` keeps the resume records of this queue apart from those of others with the same endpoint. */
  constructor(options: TransferOptions = {}, name?: string) {
    super('upload', options);
    this.#name = name;
    if (options.endpoint) this.preload();
  }

  /** Adds files, and returns the transfers of those that joined. The others are told of by `upload-reject`. */
  addFiles(files: Iterable<File> | ArrayLike<File>): Transfer[] {
    return this.take(files);
  }

  /** Adds data that the application made. One that breaks a rule gets `upload-reject`, and is returned as failed. */
  add(source: Source): Transfer {
    return this.takeSource(source);
  }

  /** @internal */
  takeSource(source: Source, scope?: TransferOptions): Transfer {
    const options = this.optionsFor(scope);
    const upload = new Transfer(this, factsOf(source), scope);
    upload.source = source;
    upload.error = this.#refusal(upload, options) ?? null;
    if (!upload.error) this.admit(upload, options);
    else {
      upload.enter('failed');
      this.emit('reject', { file: upload.file ?? new File([], upload.name), error: upload.error });
    }
    return upload;
  }

  /** @internal Adds files under the options of one element. */
  take(files: Iterable<File> | ArrayLike<File>, scope?: TransferOptions): Transfer[] {
    const list = Array.from(files);
    if (files instanceof Blob || !list.every((file) => file instanceof File)) {
      throw new TypeError('addFiles() takes a list of File objects.');
    }
    if (this.occupied + list.length > MOST_FILES) {
      // One refusal for the lot: an event for each would freeze the page, and a part would pass for the whole.
      this.emit('reject', { file: list[0]!, error: tooManyError(MOST_FILES), count: list.length });
      return [];
    }
    const options = this.optionsFor(scope);
    const joined: Transfer[] = [];
    this.preload(scope);
    for (const file of list) {
      const upload = new Transfer(this, file, scope);
      const awaited = this.fileless.size ? this.#awaiting(upload) : undefined;
      if (awaited) {
        this.supply(awaited, file);
        joined.push(awaited);
        continue;
      }
      const error = this.#refusal(upload, options);
      if (error) this.emit('reject', { file, error });
      else if (this.admit(upload, options)) joined.push(upload);
    }
    return joined;
  }

  /** @internal */
  async send(attempt: Attempt): Promise<TransferResponse> {
    const { upload, options } = attempt;
    if ((options.validate ?? options.transform) && upload.file && !upload.picked) {
      await (await loadHooks()).screen(attempt, upload.file);
    }
    // Asked again, for what `transform` made, and for a rule that could not be read when the file was added.
    const error = brokenRule(upload, options);
    if (error) throw error;
    if (options.persist) await (await this.#persist().catch(() => {}))?.attach(attempt);
    const transport = await transportFor(options);
    attempt.signal.throwIfAborted();
    // A checkpoint means nothing to another protocol.
    if ((lastTransports.get(upload) ?? transport) !== transport) attempt.save(undefined);
    lastTransports.set(upload, transport);
    if (upload.file && !options.checksum && !options.alreadyUploaded) return transport.send(attempt);
    return (await loadBodies()).sendPrepared(attempt, transport);
  }

  /** @internal */
  async discard(attempt: Attempt, checkpoint: unknown): Promise<unknown> {
    const transport = lastTransports.get(attempt.upload) ?? (await transportFor(attempt.options));
    return transport.discard?.(attempt, checkpoint);
  }

  /** @internal */
  isReachable(attempt: Attempt): Promise<boolean> {
    return isReachable(attempt);
  }

  /** @internal */
  protected override configured(): void {
    if (!this.options.persist) return;
    loadWithRetries(() => this.#persist()).then(
      (persistence) => persistence.restore(),
      () => {},
    );
  }

  /** @internal Starts to load the protocol, so that the first file need not wait for it. */
  preload(scope?: TransferOptions): void {
    // If it fails, the first attempt tries again.
    Promise.resolve(transportFor(this.optionsFor(scope))).catch(() => {});
  }

  #refusal(upload: Transfer, options: ResolvedOptions): TransferError | undefined {
    const { maxFiles = Infinity } = options;
    return brokenRule(upload, options) ?? (this.occupied < maxFiles ? undefined : tooManyError(maxFiles));
  }

  async #persist(): Promise<Persistence> {
    const { Persistence } = await loadPersistence();
    return (this.#persistence ??= new Persistence(this, this.#name));
  }

  /** The transfer from before a reload that this file may belong to. One with the same path comes first. */
  #awaiting(upload: Transfer): Transfer | undefined {
    const alike = [...this.fileless].filter((other) => other.isLike(upload));
    return alike.find(({ path }) => path === upload.path) ?? alike[0];
  }
}
