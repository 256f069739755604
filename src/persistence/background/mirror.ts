import { isInProgress, stateOf, type LifecycleEvent, type Status } from '../../transfer/lifecycle.js';
import type { CurrentAttempt, ManagedTransfer, Remote } from '../../transfer/managed-transfer.js';
import { isOutcome } from '../../transfer/transfer.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import { reviveError, type JobFacts } from './job.js';
import type { Command, JobSnapshot } from './messages.js';

const FIRST_TRY = { retries: 0, mostStored: 0 };

/** What a mirror needs of its page. */
export interface MirrorDelegate {
  send(mirror: Mirror, command: Command): void;
  /** The row no longer stands for the job. */
  release(mirror: Mirror): void;
  optionsFor(row: ManagedTransfer): ResolvedOptions;
}

/** Makes a row a view of a job: snapshots set its status and its bytes, and what is asked of it goes to the host. */
export class Mirror implements Remote {
  /** Missing until the host has taken the file. */
  last?: JobSnapshot;
  /** Whether the row is among those that its owner need not warn of. */
  #counted = false;
  readonly #delegate: MirrorDelegate;

  constructor(
    readonly row: ManagedTransfer,
    readonly facts: JobFacts,
    public host: string,
    delegate: MirrorDelegate,
  ) {
    this.#delegate = delegate;
  }

  show(snapshot: JobSnapshot): void {
    const { row, last } = this;
    const { bytes, resumable, state, prepared, checksum } = (this.last = snapshot);
    const mirror = (status: Status<CurrentAttempt>): void => row.dispatch({ type: 'mirror', status });
    if (!last) {
      row.remote = this;
      // This ends the attempt that made the offer, and frees its slot for the next file.
      if (row.attempt) mirror({ kind: 'queued', history: FIRST_TRY });
    }
    // A listener may have cancelled it.
    if (row.remote !== this) return;
    // A row offers Pause if it has a checkpoint. The real one stays with the host.
    const saved = resumable && !isOutcome(state);
    if (!saved || !row.saved)
      row.save(saved ? { checkpoint: undefined, options: this.#delegate.optionsFor(row), destination: '' } : undefined);
    row.notePreparation({ prepared, checksum });
    row.count(bytes);
    if (!last || state !== row.state || (snapshot.error?.key ?? null) !== (row.error?.key ?? null))
      mirror(this.#statusOf(snapshot));
    // The end of an attempt resets the count.
    if (row.remote === this) row.count(bytes);
  }

  /** Gives the row back to its queue. */
  detach(): void {
    if (this.row.remote !== this) return;
    this.row.remote = undefined;
    this.row.save(undefined);
    this.#count(false);
  }

  transition(status: Status<CurrentAttempt>, event: LifecycleEvent<CurrentAttempt>): Status<CurrentAttempt> {
    const next = this.#next(status, event);
    if (next.kind === 'cancelled') this.#delegate.release(this);
    if (this.row.remote === this) this.#count(isInProgress(next));
    return next;
  }

  #next(status: Status<CurrentAttempt>, event: LifecycleEvent<CurrentAttempt>): Status<CurrentAttempt> {
    const { type } = event;
    const send = (command: Command): void => this.#delegate.send(this, command);
    if (type === 'mirror') return event.status;
    if (status.kind === 'failed' && type === 'retry') {
      // The page that added the file still has it, and offers it anew.
      if (status.error.key === 'errorInterrupted' && this.row.file) this.#delegate.release(this);
      else send('retry');
      return { kind: 'queued' };
    }
    if (isOutcome(stateOf(status))) return status;
    if (type === 'pause' || type === 'resume') send(type);
    if (type === 'retry' || type === 'requeue') send('retry');
    if (type !== 'cancel') return status;
    send('remove');
    return this.#cancelled;
  }

  /** Only a row that has its file can be retried. */
  get #cancelled(): Status<never> {
    return { kind: 'cancelled', from: this.row.file ? 'started' : 'needs-file' };
  }

  #statusOf({ state, error: facts, response, retryInMs }: JobSnapshot): Status<CurrentAttempt> {
    const error = facts && reviveError(facts);
    const history = { ...FIRST_TRY, error };
    if (state === 'done') return { kind: state, response: response! };
    if (state === 'failed') return { kind: state, error: error! };
    if (state === 'cancelled') return this.#cancelled;
    if (state === 'retrying') return { kind: state, history, retryAtMs: performance.now() + retryInMs };
    if (state === 'queued' || state === 'paused' || state === 'offline') return { kind: state, history };
    return { kind: 'active', history, phase: state, attempt: remoteAttempt(this), pauseRequested: false };
  }

  #count(counted: boolean): void {
    const { owner } = this.row;
    owner.inBackground = (owner.inBackground ?? 0) + Number(counted) - Number(this.#counted);
    this.#counted = counted;
  }
}

/** What a view may ask of an attempt that runs in the host. */
function remoteAttempt(mirror: Mirror): CurrentAttempt {
  return {
    phase: 'sending',
    launched: true,
    awaitingReply: false,
    get received() {
      return mirror.last!.received;
    },
    get overdueMs() {
      return mirror.last!.overdueMs;
    },
    close() {},
    abort() {},
  };
}
