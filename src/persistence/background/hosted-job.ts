import type { Engine } from '../../queue/engine.js';
import { after } from '../../queue/scheduling/waits.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { atRest } from '../../transfer/byte-counts.js';
import { TransferError, unreadableError } from '../../transfer/errors.js';
import type { Status } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { destinationOf } from '../../transfer/options/destination.js';
import type { FieldValues, HeaderValues } from '../../transfer/options/values.js';
import type { TransferOptions } from '../../transfer/transport.js';
import { coverage } from '../coverage.js';
import { extend, NOTHING, type Fingerprint } from '../fingerprint.js';
import { isWhole, readCopy } from './file-copy.js';
import type { HeaderSource } from './header-source.js';
import { describeError, reviveError, type Job, type JobProgress } from './job.js';
import { amendJob } from './job-store.js';
import type { JobSnapshot } from './messages.js';

export const LIFETIME_MS = 7 * 24 * 60 * 60_000;
/** Progress events lag and storage takes a moment, so a request counts as complete this far before its end. */
const LAST_BYTES = 256_000;
const MOST_REREADS = 2;
const REREAD_MS = 1000;

/** What a job needs of its host. */
export interface JobContext {
  readonly engine: Engine;
  readonly headers: HeaderSource;
  isOpen(): boolean;
  /** Its snapshot has changed. */
  changed(job: HostedJob): void;
  /** Storage no longer has it: it was cancelled, has expired, or the person has signed out. */
  erased(job: HostedJob): void;
  /** It has saved its first checkpoint, or one of another upload. */
  began(job: HostedJob): void;
}

/** A job in its host: an ordinary transfer, whose progress is kept in storage for the host that may follow. */
export class HostedJob {
  readonly transfer: ManagedTransfer;
  readonly #options: TransferOptions;
  readonly #context: JobContext;
  #written: Promise<void> = Promise.resolve();
  /** Pages hear of an outcome only once it is stored, so that a page which leaves on hearing it cannot lose it. */
  #storedOutcome: Job['outcome'];
  /** Its checkpoint is another job's, and the file has not yet been compared with what that one sent. */
  #unverified = false;
  #rereads = 0;
  /** The failure that the next read of the copy is to mend. */
  #passingError?: TransferError;

  constructor(
    readonly job: Job,
    context: JobContext,
    file?: File,
  ) {
    const { engine } = (this.#context = context);
    const options = (this.#options = { ...job.options, headers: () => this.#headers() });
    const status = file ? undefined : statusOfOrphan(job);
    const transfer = (this.transfer = engine.create(engine.owners.main, job.facts, { options, status }));
    if (status?.kind === 'failed') transfer.error = status.error;
    transfer.file = file ?? null;
    // Idempotency keys are made of the id, so it must be the same in every host.
    Object.defineProperty(transfer, 'id', { value: job.uploadId });
    this.#storedOutcome = job.outcome;
    if (transfer.state !== 'done') this.#continueFrom(job);
  }

  get destination(): string {
    return destinationOf(this.#context.engine.owners.optionsFor(this.transfer));
  }

  /** Whether its host died before there was a copy, so that only adding the file again can help. */
  get lacksFile(): boolean {
    return this.transfer.error?.key === 'errorInterrupted';
  }

  /** A request that cannot be continued may have delivered the file, and the server could not tell a repeat. */
  get mayBeStored(): boolean {
    return isInDoubt(this.job);
  }

  /** Whether it has an outcome that pages must not hear of yet. */
  get awaitsStorage(): boolean {
    const { state } = this.transfer;
    return (state === 'done' || state === 'failed') && !this.#storedOutcome;
  }

  get snapshot(): JobSnapshot {
    const { state, response, prepared, received, checksum, error, bytes, saved, retryAtMs, attempt } = this.transfer;
    const { speed, eta, stalled } = this.transfer.progress;
    return {
      ...{ state, response, prepared, received, checksum, bytes, speed, eta, stalled },
      facts: this.job.facts,
      error: error ? describeError(error) : undefined,
      resumable: Boolean(saved),
      retryInMs: retryAtMs ? retryAtMs - performance.now() : 0,
      overdueMs: attempt?.overdueMs ?? 0,
    };
  }

  /** Takes over the progress of a job that lost its file. Returns whether it had any. */
  inherit({ checkpoint, stored, fingerprint }: JobProgress): boolean {
    if (checkpoint === undefined || !fingerprint) return false;
    this.#continueFrom(Object.assign(this.job, { checkpoint, stored, fingerprint }));
    return (this.#unverified = true);
  }

  /** Replaces the CSRF tokens that the job has, and adds none. */
  renewTokens(headers: HeaderValues, field?: string): void {
    const { job } = this;
    const { tokenField } = job.facts;
    for (const name in job.tokens) job.tokens[name] = headers[name] ?? job.tokens[name];
    if (tokenField && field)
      job.options.fields = this.#options.fields = { ...(job.options.fields as FieldValues), [tokenField]: field };
    this.#write({ tokens: job.tokens, options: job.options });
  }

  /** Stores what has changed in the transfer. */
  follow({ always = false } = {}): void {
    const { job } = this;
    const { status, state, saved, bytes, error, attempt } = this.transfer;
    if (state === 'cancelled' || (status.kind === 'failed' && this.#readsAgain(status.error))) return;
    const paused = state === 'paused' || (status.kind === 'active' && status.pauseRequested);
    const atEnd = Boolean(attempt?.launched && !saved && job.facts.size - bytes.loaded <= LAST_BYTES);
    const mayHaveArrived = atEnd || (job.mayHaveArrived && !error?.status);
    const ended = state === 'done' || state === 'failed';
    const same = paused === Boolean(job.paused) && mayHaveArrived === job.mayHaveArrived;
    const sameOutcome = ended === Boolean(job.outcome);
    if (same && sameOutcome && saved?.checkpoint === job.checkpoint && !always) return;
    const progress = { paused, mayHaveArrived, checkpoint: saved?.checkpoint, stored: bytes.stored };
    if (sameOutcome) return this.#write(progress);

    this.#storedOutcome = undefined;
    if (status.kind === 'done')
      this.#write({ ...progress, outcome: { response: status.response }, copy: undefined, options: {}, tokens: {} });
    else if (status.kind === 'failed') this.#write({ ...progress, outcome: { error: describeError(status.error) } });
    // A retry by hand is the person's word that the file is to go again.
    else this.#write({ ...progress, outcome: undefined, told: false, mayHaveArrived: false });
  }

  dropCopy(): void {
    this.#write({ copy: undefined });
  }

  /** Readies an attempt: finds a file that is whole, and lets no byte leave before storage knows where it goes. */
  async attach(attempt: RunningAttempt): Promise<void> {
    const { job, transfer } = this;
    const { signal, options } = attempt;
    const { size } = job.facts;
    if (!(await isWhole(transfer.file, size))) {
      const copy = job.copy && (await readCopy(job.facts));
      if (!copy) throw transfer.file ? unreadableError() : interruptedError();
      transfer.file = copy;
    }
    const file = transfer.file!;
    if (this.#unverified) await this.#verify(attempt, file);
    signal.throwIfAborted();
    // A small request is over before any progress event could tell of it.
    this.#write({ mayHaveArrived: size <= LAST_BYTES && options.protocol !== 'tus' && options.protocol !== 'chunked' });
    await this.#written;
    signal.throwIfAborted();

    if (!job.copy) job.fingerprint ??= NOTHING;
    const record = job.fingerprint && (job as { fingerprint: Fingerprint });
    const cover = record && coverage(file, record, signal, () => (this.#write({}), this.#written));
    let begun = false;
    attempt.wrapBody((inner) => ({
      read: async (offset, length) => {
        await cover?.(offset + length);
        await this.#written;
        return inner.read(offset, length);
      },
      saved: () => {
        if (!begun && transfer.saved) this.#context.began(this);
        begun = Boolean(transfer.saved);
        this.follow({ always: true });
      },
    }));
  }

  /** WebKit fails the reads of a page that is leaving. While there is a copy, that is no outcome, and the copy is tried. */
  #readsAgain(error: TransferError): boolean {
    const { job, transfer } = this;
    if (error === this.#passingError) return true;
    if (error.code !== 'unreadable' || !job.copy || job.outcome || this.#rereads === MOST_REREADS) return false;
    this.#rereads++;
    this.#passingError = error;
    transfer.file = null;
    after(REREAD_MS, () => transfer.error === error && this.#context.isOpen() && transfer.retry());
    return true;
  }

  async #verify(attempt: RunningAttempt, file: File): Promise<void> {
    const { bytes, digest } = this.job.fingerprint!;
    const found = await extend(file, NOTHING, bytes, (compared) => {
      attempt.signal.throwIfAborted();
      attempt.prepare((100 * compared) / bytes);
    });
    attempt.signal.throwIfAborted();
    this.#unverified = false;
    if (found.digest === digest) return;
    attempt.abandon();
    Object.assign(this.job, { fingerprint: NOTHING, checkpoint: undefined, stored: 0 });
  }

  async #headers(): Promise<HeaderValues> {
    const { facts, tokens, options } = this.job;
    // No page answers for a row that it has cancelled.
    const fresh = this.transfer.state !== 'cancelled';
    const needed = facts.asksForHeaders || facts.withheld.length > 0;
    const withheld = needed ? await this.#context.headers.get(facts, { fresh }) : {};
    return { ...tokens, ...(options.headers as HeaderValues), ...withheld };
  }

  #continueFrom({ checkpoint, stored }: JobProgress): void {
    if (checkpoint === undefined) return;
    const options = this.#context.engine.owners.optionsFor(this.transfer);
    this.transfer.save({ checkpoint, options, destination: this.destination });
    this.transfer.count(atRest(stored));
  }

  /** Each write has all of the progress, and so makes up for one that failed. */
  #write(change: Partial<Job>): void {
    const { paused, stored, checkpoint, fingerprint, mayHaveArrived, outcome } = Object.assign(this.job, change);
    const progress = { paused, stored, checkpoint, fingerprint, mayHaveArrived, outcome };
    this.#written = amendJob(this.job, { ...progress, ...change, expiresAt: Date.now() + LIFETIME_MS }).then(
      (exists) => void (exists || this.#context.erased(this)),
    );
    // An attempt that waits for the write fails with it. An outcome is told even if it could not be stored.
    void this.#written
      .catch(() => {})
      .then(() => {
        if (outcome !== this.job.outcome || outcome === this.#storedOutcome) return;
        this.#storedOutcome = outcome;
        this.#context.changed(this);
      });
  }
}

function interruptedError(): TransferError {
  return new TransferError('unreadable', 'errorInterrupted');
}

export function inDoubtError(): TransferError {
  return new TransferError('network', 'errorMayHaveArrived', { retryable: false });
}

function isInDoubt({ mayHaveArrived, checkpoint, options }: Job): boolean {
  return Boolean(mayHaveArrived) && checkpoint === undefined && !options.idempotencyKey;
}

/** How a job stands whose host has gone. */
function statusOfOrphan(job: Job): Status<never> {
  const { outcome, copy, paused = false } = job;
  if (outcome && 'response' in outcome) return { kind: 'done', response: outcome.response };
  if (outcome) return { kind: 'failed', error: reviveError(outcome.error) };
  if (isInDoubt(job)) return { kind: 'failed', error: inDoubtError() };
  return copy ? { kind: 'held', paused } : { kind: 'failed', error: interruptedError() };
}
