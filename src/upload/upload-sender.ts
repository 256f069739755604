import { brokenRule, hasFileHooks } from '../intake/rules.js';
import type { Persistence } from '../persistence/persistence.js';
import { onDemand } from '../platform/on-demand.js';
import { Runner, type RunnerHost } from '../queue/runner.js';
import type { Sender } from '../queue/sender.js';
import { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer, SavedProgress } from '../transfer/managed-transfer.js';
import type { TransferResponse } from '../transfer/response.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { isReachable } from '../transports/http/connectivity.js';
import { transportFor } from '../transports/protocols.js';

const loadFileHooks = onDemand(() => import('./file-hooks.js'), 'runFileHooks');
const loadBodies = onDemand(() => import('../body/prepare.js'), 'sendPrepared');
const loadAdaptiveConcurrency = onDemand(() => import('./adaptive-concurrency.js'), 'AdaptiveConcurrency');

/** What a sender needs of its queue's driver. */
export interface SenderDelegate {
  loadPersistence(): Promise<Persistence>;
  totalSizeError(transfer: ManagedTransfer): TransferError | undefined;
}

export function createUploadRunner(host: RunnerHost, delegate: SenderDelegate): Runner {
  return new Runner(host, (runner) => new UploadSender(host, runner, delegate));
}

/** Takes a file through an attempt: the application's hooks, the rules, persistence, and then its protocol. */
class UploadSender implements Sender {
  readonly isReachable = isReachable;
  readonly #host: RunnerHost;
  readonly #runner: Runner;
  readonly #delegate: SenderDelegate;

  constructor(host: RunnerHost, runner: Runner, delegate: SenderDelegate) {
    this.#host = host;
    this.#runner = runner;
    this.#delegate = delegate;
  }

  async send(attempt: RunningAttempt): Promise<TransferResponse> {
    const { upload, options } = attempt;
    this.#followLink(options);
    if (hasFileHooks(options) && upload.file && !upload.original) {
      attempt.prepare();
      await (await loadFileHooks()).runFileHooks(attempt, upload.file);
    }
    // Asked again, for what `transform` made, and for a rule that could not be read when the file was added.
    const error = brokenRule(upload, options) ?? (upload.original && this.#delegate.totalSizeError(upload));
    if (error) throw error;
    if (upload.saved && !canContinue(upload.saved, attempt)) attempt.abandon();
    if (options.persist) await (await this.#delegate.loadPersistence().catch(() => {}))?.attach(attempt);
    const transport = await transportFor(options);
    attempt.signal.throwIfAborted();
    if (upload.file && !options.checksum && !options.alreadyUploaded) return transport.send(attempt);
    return (await loadBodies()).sendPrepared(attempt, transport);
  }

  discard(transfer: ManagedTransfer, saved?: SavedProgress): Promise<unknown> | undefined {
    if (!saved) return;
    const { resources } = this.#runner;
    const present = new RunningAttempt(transfer, this.#host.owners.optionsFor(transfer), resources);
    // The present options have the freshest credentials, but those must not go to another destination.
    const same = saved.destination === present.destination && saved.options.transport === present.options.transport;
    const attempt = same ? present : new RunningAttempt(transfer, saved.options, resources);
    return Promise.resolve(transportFor(attempt.options)).then((transport) =>
      transport.discard?.(attempt, saved.checkpoint),
    );
  }

  /** A single request has nothing to adapt. Until the code is here, the default number is used. */
  #followLink({ parallelChunks }: ResolvedOptions): void {
    const { list } = this.#host;
    const { scheduler } = this.#runner;
    if (scheduler.adaptive || (list.size < 2 && !parallelChunks)) return;
    loadAdaptiveConcurrency().then(
      ({ AdaptiveConcurrency }) => (scheduler.adaptive ??= new AdaptiveConcurrency(scheduler)),
      () => {},
    );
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
