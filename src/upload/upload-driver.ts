import { brokenRule, bytesOfRows, countedRows, crowdingError, hasFileHooks, totalSizeError } from '../intake/rules.js';
import type { Persistence } from '../persistence/persistence.js';
import { loadWithRetries, onDemand } from '../platform/on-demand.js';
import type { Driver } from '../queue/driver.js';
import type { Engine } from '../queue/engine.js';
import { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer, SavedProgress } from '../transfer/managed-transfer.js';
import type { TransferResponse } from '../transfer/response.js';
import type { ResolvedOptions, TransferOptions } from '../transfer/transport.js';
import { isReachable } from '../transports/http/connectivity.js';
import { impliedOptions, transportFor } from '../transports/protocols.js';

const loadFileHooks = onDemand(() => import('./file-hooks.js'), 'runFileHooks');
const loadBodies = onDemand(() => import('../body/prepare.js'), 'sendPrepared');
const loadAdaptiveConcurrency = onDemand(() => import('./adaptive-concurrency.js'), 'AdaptiveConcurrency');
const loadDeletion = onDemand(() => import('./delete-upload.js'), 'deleteUpload');
const loadPersistence = onDemand(() => import('../persistence/persistence.js'), 'Persistence');

/** Takes a file through an attempt: the application's hooks, the rules, persistence, and then its protocol. */
export class UploadDriver implements Driver {
  readonly direction = 'upload';
  /** Set once an owner has asked for `persist`, and its code has loaded. */
  persistence?: Persistence;
  readonly #engine: Engine;
  readonly #queueName: string;

  constructor(engine: Engine, queueName = '') {
    this.#engine = engine;
    this.#queueName = queueName;
  }

  async send(attempt: RunningAttempt): Promise<TransferResponse> {
    const { upload, options } = attempt;
    this.#followLink(options);
    if (hasFileHooks(options) && upload.file && !upload.original) {
      attempt.prepare();
      await (await loadFileHooks()).runFileHooks(attempt, upload.file);
    }
    // Asked again, for what `transform` made, and for a rule that could not be read when the file was added.
    const error = brokenRule(upload, options) ?? (upload.original && this.#totalSizeError(upload));
    if (error) throw error;
    if (upload.saved && !canContinue(upload.saved, attempt)) attempt.abandon();
    if (options.persist) await (await this.#loadPersistence().catch(() => {}))?.attach(attempt);
    const transport = await transportFor(options);
    attempt.signal.throwIfAborted();
    if (upload.file && !options.checksum && !options.alreadyUploaded) return transport.send(attempt);
    return (await loadBodies()).sendPrepared(attempt, transport);
  }

  discard(transfer: ManagedTransfer, saved?: SavedProgress): Promise<unknown> | undefined {
    if (!saved) return;
    const { owners, link } = this.#engine;
    const present = new RunningAttempt(transfer, owners.optionsFor(transfer), link);
    // The present options have the freshest credentials, but those must not go to another destination.
    const same = saved.destination === present.destination && saved.options.transport === present.options.transport;
    const attempt = same ? present : new RunningAttempt(transfer, saved.options, link);
    return Promise.resolve(transportFor(attempt.options)).then((transport) =>
      transport.discard?.(attempt, saved.checkpoint),
    );
  }

  isReachable(transfer: ManagedTransfer): Promise<boolean> {
    return isReachable(transfer);
  }

  hasDestination({ endpoint, transport, s3, uploadUrl, protocol = 'form' }: TransferOptions): boolean {
    return Boolean(endpoint || transport || s3 || uploadUrl || impliedOptions[protocol]?.forForm);
  }

  impliedBy({ protocol }: ResolvedOptions): Partial<ResolvedOptions> | undefined {
    return impliedOptions[protocol];
  }

  refusalOfRetry(transfer: ManagedTransfer): TransferError | undefined {
    return crowdingError(this.#engine.owners, transfer) ?? this.#totalSizeError(transfer);
  }

  async delete(transfer: ManagedTransfer): Promise<void> {
    const mark = (deleting: boolean): void => {
      transfer.owner.deleting += Number(deleting) - Number(transfer.deleting);
      transfer.deleting = deleting;
      this.#engine.events.changed(transfer);
    };
    mark(true);
    try {
      await (await loadWithRetries(loadDeletion)).deleteUpload(transfer, this.#engine);
    } finally {
      mark(false);
    }
  }

  configured(): void {
    const { owners } = this.#engine;
    if (this.persistence) return this.persistence.sync();
    if (!owners.all.some((owner) => owner.present && owners.optionsOf(owner).persist)) return;
    // Without it, uploads still work.
    loadWithRetries(() => this.#loadPersistence()).catch(() => {});
  }

  reopen(transfer: ManagedTransfer): boolean {
    return this.persistence?.reopen(transfer) ?? false;
  }

  #totalSizeError(transfer: ManagedTransfer): TransferError | undefined {
    const options = this.#engine.owners.optionsFor(transfer);
    if (options.maxTotalSize === undefined) return;
    const rows = new Set([transfer, ...(transfer.replaces ? [] : countedRows(this.#engine, transfer.owner))]);
    return totalSizeError(bytesOfRows([...rows], options), options);
  }

  /** A single request has nothing to adapt. Until the code is here, the default number is used. */
  #followLink({ parallelChunks }: ResolvedOptions): void {
    const { scheduler, owners, list } = this.#engine;
    if (scheduler.adaptive || (list.size < 2 && !parallelChunks) || owners.linkLimit('concurrency')) return;
    loadAdaptiveConcurrency().then(
      ({ AdaptiveConcurrency }) => (scheduler.adaptive ??= new AdaptiveConcurrency(scheduler)),
      () => {},
    );
  }

  async #loadPersistence(): Promise<Persistence> {
    const { Persistence } = await loadPersistence();
    return (this.persistence ??= new Persistence(this.#engine, this.#queueName));
  }
}

/** Whether an attempt may add to what an earlier one sent. A file is never split between two destinations. */
function canContinue({ options: before, destination }: SavedProgress, attempt: RunningAttempt): boolean {
  const { protocol, transport, endpoint } = attempt.options;
  if (transport !== before.transport || (!transport && protocol !== before.protocol)) return false;
  if (destination === attempt.destination) return true;
  // These send their fields once, when the upload is created, and so finish it where it began.
  const createsUpload = !transport && (protocol === 'tus' || protocol === 's3');
  const withoutQuery = (url: unknown): string => String(url).split('?')[0]!;
  return createsUpload && withoutQuery(endpoint) === withoutQuery(before.endpoint);
}
