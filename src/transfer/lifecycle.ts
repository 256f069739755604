import type { TransferError } from './errors.js';
import type { TransferResponse } from './response.js';
import { isOutcome, type TransferState } from './transfer.js';

/** What an attempt is doing. */
export type Phase = 'preparing' | 'sending' | 'waiting' | 'receiving';

/** What a transfer remembers from its first attempt to its outcome. */
export interface AttemptHistory {
  /** Automatic retries in a row. */
  retries: number;
  /** The most bytes that the server has had. Passing it is real progress, and resets `retries`. */
  mostStored: number;
  /** The last offline wait ended although the connectivity probe still failed. */
  probeFailed?: boolean;
  /** Since when the server has said that the upload is locked. */
  lockedSinceMs?: number;
  /** How the server refused the last attempt, if the next has to send the whole file again. */
  refusal?: string;
  /** Why the last attempt failed. */
  error?: TransferError;
}

/** The code that makes attempts could not be loaded. Without `retryAtMs`, that is because the browser is offline. */
export interface Postponement {
  error: TransferError;
  retryAtMs?: number;
}

/** A transfer's whole condition. Each kind carries only what it needs. */
export type Status<Attempt = unknown> =
  /** Listed after a reload, without its file. With `hasHandle` the file can be opened without the picker. */
  | { kind: 'needs-file'; hasHandle: boolean }
  /** Waits for `start()`, or with `forForm` for its form to be sent. */
  | { kind: 'held'; paused: boolean; forForm?: boolean }
  | { kind: 'queued'; history?: AttemptHistory; forForm?: boolean; postponed?: Postponement }
  | { kind: 'paused'; history?: AttemptHistory }
  /** With `pauseRequested`, its request could not be continued and so was left to finish. No other attempt follows. */
  | {
      kind: 'active';
      history: AttemptHistory;
      attempt: Attempt;
      phase: Phase;
      pauseRequested: boolean;
      forForm?: boolean;
    }
  /** Paused, except that a chunk which has been sent is left to get its reply. */
  | { kind: 'pausing'; history: AttemptHistory; attempt: Attempt }
  | { kind: 'retrying'; history: AttemptHistory; retryAtMs: number }
  | { kind: 'offline'; history: AttemptHistory }
  | { kind: 'done'; response: TransferResponse }
  | { kind: 'failed'; error: TransferError }
  | { kind: 'cancelled'; from: 'needs-file' | 'held' | 'started' };

export type LifecycleEvent<Attempt = unknown> =
  // From the person, the page or the queue
  | { type: 'supply-file' }
  | { type: 'lose-handle' }
  | { type: 'start'; forForm?: boolean }
  | { type: 'pause'; request: 'abort' | 'await-reply' | 'finish' }
  | { type: 'resume'; phase: Phase }
  | { type: 'retry' }
  | { type: 'cancel' }
  | { type: 'hold'; forForm?: boolean }
  | { type: 'postpone'; postponed: Postponement }
  // From the scheduler
  | { type: 'begin'; attempt: Attempt; phase: Phase }
  | { type: 'requeue'; probeFailed?: boolean }
  // From the attempt
  | { type: 'advance'; phase: Phase }
  | { type: 'next-request' }
  | { type: 'succeed'; response: TransferResponse }
  | { type: 'back-off'; history: AttemptHistory; retryAtMs: number }
  | { type: 'disconnect' }
  | { type: 'fail'; error: TransferError };

export const NEW: Status<never> = { kind: 'held', paused: false };
const NO_HISTORY: AttemptHistory = { retries: 0, mostStored: 0 };

/** The status that follows an event. An event that does not apply gives the same status back. */
export function transition<Attempt>(status: Status<Attempt>, event: LifecycleEvent<Attempt>): Status<Attempt> {
  const { type } = event;
  // A form's request cannot be continued.
  if (type === 'pause' && goesWithForm(status)) return status;
  switch (status.kind) {
    case 'needs-file':
      if (type === 'supply-file') return NEW;
      if (type === 'lose-handle') return { kind: 'needs-file', hasHandle: false };
      if (type === 'cancel') return { kind: 'cancelled', from: 'needs-file' };
      return status;

    case 'held':
      if (type === 'start' && event.forForm === status.forForm)
        return { kind: status.paused ? 'paused' : 'queued', forForm: status.forForm };
      if (type === 'hold' && event.forForm !== status.forForm) return held(event);
      if (type === (status.paused ? 'resume' : 'pause')) return { kind: 'held', paused: !status.paused };
      if (type === 'fail') return { kind: 'failed', error: event.error };
      if (type === 'cancel') return { kind: 'cancelled', from: 'held' };
      return status;

    case 'queued':
      if (type === 'begin') {
        const history = { ...(status.history ?? NO_HISTORY), error: undefined };
        const { attempt, phase } = event;
        return { kind: 'active', history, attempt, phase, pauseRequested: false, forForm: status.forForm };
      }
      if (type === 'pause') return { kind: 'paused', history: status.history };
      if (type === 'hold') return held(event);
      if (type === 'postpone') return { ...status, postponed: event.postponed };
      if (!status.postponed) break;
      if (type === 'retry' || type === 'requeue') return { ...status, postponed: undefined };
      if (type === 'fail') return { kind: 'failed', error: event.error };
      break;

    case 'paused':
      if (type === 'hold') return held(event);
      if (type === 'resume') return { kind: 'queued', history: status.history };
      break;

    case 'active':
      if (type === 'advance') return { ...status, phase: event.phase };
      if (type === 'resume') return { ...status, pauseRequested: false };
      if (type !== 'pause') return afterAttempt(status, event, status.pauseRequested);
      if (event.request === 'finish') return { ...status, pauseRequested: true };
      if (event.request === 'await-reply') return { kind: 'pausing', history: status.history, attempt: status.attempt };
      return { kind: 'paused', history: status.history };

    case 'pausing':
      if (type === 'resume') return { ...status, kind: 'active', phase: event.phase, pauseRequested: false };
      if (type === 'next-request') return { kind: 'paused', history: status.history };
      return afterAttempt(status, event, true);

    case 'retrying':
    case 'offline':
      if (type === 'retry') return { kind: 'queued', history: status.history };
      if (type === 'requeue') return { kind: 'queued', history: { ...status.history, probeFailed: event.probeFailed } };
      if (type === 'pause') return { kind: 'paused', history: status.history };
      break;

    case 'failed':
      return type === 'retry' ? { kind: 'queued' } : status;

    case 'cancelled':
      if (type !== 'retry' || status.from === 'needs-file') return status;
      return status.from === 'held' ? NEW : { kind: 'queued' };

    case 'done':
      return status;
  }
  return type === 'cancel' ? { kind: 'cancelled', from: 'started' } : status;
}

function held({ forForm }: { forForm?: boolean }): Status<never> {
  return { kind: 'held', paused: false, forForm };
}

/** The ways in which an attempt ends. A transfer that should be `paused` does not wait for another. */
function afterAttempt<Attempt>(
  status: Extract<Status<Attempt>, { attempt: Attempt }>,
  event: LifecycleEvent<Attempt>,
  paused: boolean,
): Status<Attempt> {
  switch (event.type) {
    case 'succeed':
      return { kind: 'done', response: event.response };
    case 'fail':
      return { kind: 'failed', error: event.error };
    case 'cancel':
      return { kind: 'cancelled', from: 'started' };
    case 'hold':
      return held(event);
    case 'back-off':
      return paused
        ? { kind: 'paused', history: event.history }
        : { kind: 'retrying', history: event.history, retryAtMs: event.retryAtMs };
    case 'disconnect':
      return { kind: paused ? 'paused' : 'offline', history: status.history };
    case 'requeue':
      return { kind: paused ? 'paused' : 'queued', history: status.history };
    default:
      return status;
  }
}

/** The public name of a status. */
export function stateOf(status: Status): TransferState {
  if (status.kind === 'active') return status.phase;
  if (status.kind === 'held') return status.paused ? 'paused' : 'queued';
  if (status.kind === 'queued' && status.postponed) return status.postponed.retryAtMs ? 'retrying' : 'offline';
  return status.kind === 'needs-file' || status.kind === 'pausing' ? 'paused' : status.kind;
}

/** Whether it waits for its form, or was started by it. */
export function goesWithForm(status: Status): boolean {
  return 'forForm' in status && status.forForm === true;
}

/** Whether an attempt has begun since it was added or last retried by hand. */
export function hasStarted(status: Status): boolean {
  return status.kind === 'done' || ('history' in status && status.history !== undefined);
}

/** Whether it has its file and no outcome yet. A batch lasts while any transfer is like this. */
export function isInProgress(status: Status): boolean {
  return status.kind !== 'needs-file' && !isOutcome(stateOf(status));
}
