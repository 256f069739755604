import { isPassingStatus, type TransferError } from '../../transfer/errors.js';

const LONGEST_BACKOFF_MS = 30_000;
/** Timers overflow past this, and would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Whether the cause may go away by itself. */
export function isRetryable({ retryable, code, status }: TransferError): boolean {
  return retryable ?? (code === 'network' || code === 'timeout' || isPassingStatus(status));
}

/** The wait before a retry. Jitter keeps files that failed together from coming back together. */
export function backoffMs(earlierRetries: number, firstDelayMs: number, random: number = Math.random()): number {
  return Math.min(LONGEST_BACKOFF_MS, firstDelayMs * 2 ** Math.min(earlierRetries, 30)) * (1 - random / 2);
}

/** The wait that the server asked for, or 0. A date counts from the reply's own `Date`, as clocks differ. */
export function retryAfterMs({ response }: TransferError): number {
  const { 'retry-after': after = '', date = '' } = response?.headers ?? {};
  const waitMs = Number.isNaN(+after) ? Date.parse(after) - (Date.parse(date) || Date.now()) : +after * 1000;
  return Math.min(LONGEST_TIMER_MS, Math.max(0, waitMs || 0));
}
