import { bytesOfRows, countedRows, crowdingError, totalSizeError } from '../intake/rules.js';
import type { Persistence } from '../persistence/persistence.js';
import { exportOnDemand, loadWithRetries, onDemand } from '../platform/on-demand.js';
import type { Driver } from '../queue/driver.js';
import type { Engine } from '../queue/engine.js';
import type { Runner } from '../queue/runner.js';
import { toTransferError, type TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { ResolvedOptions, TransferOptions } from '../transfer/transport.js';
import { impliedOptions } from '../transports/protocols.js';

export const loadUploadRunner = exportOnDemand(() => import('./upload-sender.js'), 'createUploadRunner');
const loadDeletion = onDemand(() => import('./delete-upload.js'), 'deleteUpload');
const loadPersistence = onDemand(() => import('../persistence/persistence.js'), 'Persistence');

/** Makes a queue one of uploads. */
export class UploadDriver implements Driver {
  readonly direction = 'upload';
  readonly loadRunner = loadUploadRunner;
  /** Set once an owner has asked for `persist`, and its code has loaded. */
  persistence?: Persistence;
  readonly #engine: Engine;
  readonly #queueName: string;

  constructor(engine: Engine, queueName = '') {
    this.#engine = engine;
    this.#queueName = queueName;
  }

  createRunner(): Runner | undefined {
    return loadUploadRunner.loaded?.(this.#engine, this);
  }

  hasDestination({ endpoint, transport, s3, uploadUrl, protocol = 'form' }: TransferOptions): boolean {
    return Boolean(endpoint || transport || s3 || uploadUrl || impliedOptions[protocol]?.forForm);
  }

  impliedBy({ protocol }: ResolvedOptions): Partial<ResolvedOptions> | undefined {
    return impliedOptions[protocol];
  }

  refusalOfRetry(transfer: ManagedTransfer): TransferError | undefined {
    return crowdingError(this.#engine.owners, transfer) ?? this.totalSizeError(transfer);
  }

  async delete(transfer: ManagedTransfer): Promise<void> {
    const engine = this.#engine;
    const mark = (deleting: boolean): void => {
      transfer.owner.deleting += Number(deleting) - Number(transfer.deleting);
      transfer.deleting = deleting;
      engine.events.changed(transfer);
    };
    mark(true);
    try {
      const [{ deleteUpload }, { resources }] = await Promise.all([loadDeletion(), engine.runnerLoader.load()]).catch(
        (thrown: unknown) => {
          const error = toTransferError(thrown, 'Deleting');
          transfer.noteDeletion(error);
          engine.events.emit('error', { upload: transfer, error, response: null });
          throw error;
        },
      );
      await deleteUpload(transfer, engine, resources);
    } finally {
      mark(false);
    }
  }

  configured(): void {
    const { owners } = this.#engine;
    if (this.persistence) return this.persistence.sync();
    if (!owners.all.some((owner) => owner.present && owners.optionsOf(owner).persist)) return;
    // Without it, uploads still work.
    loadWithRetries(() => this.loadPersistence()).catch(() => {});
  }

  reopen(transfer: ManagedTransfer): boolean {
    return this.persistence?.reopen(transfer) ?? false;
  }

  totalSizeError(transfer: ManagedTransfer): TransferError | undefined {
    const options = this.#engine.owners.optionsFor(transfer);
    if (options.maxTotalSize === undefined) return;
    const rows = new Set([transfer, ...(transfer.replaces ? [] : countedRows(this.#engine, transfer.owner))]);
    return totalSizeError(bytesOfRows([...rows], options), options);
  }

  async loadPersistence(): Promise<Persistence> {
    const { Persistence } = await loadPersistence();
    return (this.persistence ??= new Persistence(this.#engine, this.#queueName));
  }
}
