import type { MaybePromise, HeaderValues } from '../options/values.js';
import type { ManagedTransfer } from '../managed-transfer.js';
import type { ResolvedOptions } from '../transport.js';
import type { QueueResources } from './queue-resources.js';
import type { RequestProgress } from './request-progress.js';
import type { Watchdog } from './watchdog.js';

/** Whoever a request is made for: the attempt of one file, or the carrier of several. */
export interface Requester {
  /** The file, or the first of them. */
  readonly upload: ManagedTransfer;
  readonly options: ResolvedOptions;
  readonly resources: QueueResources;
  readonly signal: AbortSignal;
  readonly watchdog: Watchdog;
  headers(): Promise<HeaderValues>;
  /** Reads an option that is either a value or the application's function for it. */
  ask<Value, Input extends unknown[]>(
    name: string,
    option: Value | ((...input: Input) => MaybePromise<Value>),
    ...input: Input
  ): Promise<Value>;
  prepare(percent?: number | null): void;
  track(bytes: number, wireBytes?: number): RequestProgress;
  /** Uncounts what was sent and not stored. */
  rewind(): void;
}
