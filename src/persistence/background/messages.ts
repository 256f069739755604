import type { ByteCounts } from '../../transfer/byte-counts.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { Estimate } from '../../transfer/progress.js';
import type { Transfer } from '../../transfer/transfer.js';
import type { TransferOptions } from '../../transfer/transport.js';
import type { ErrorFacts, Job, JobFacts } from './job.js';

/** A job as its host has it now. */
export interface JobSnapshot
  extends Pick<Transfer, 'state' | 'response' | 'prepared' | 'received' | 'checksum'>, Partial<Estimate> {
  facts: JobFacts;
  error?: ErrorFacts;
  bytes: ByteCounts;
  resumable: boolean;
  retryInMs: number;
  overdueMs: number;
}

export interface HostSnapshot {
  type: 'snapshot';
  host: string;
  /** Set if the host is a worker. */
  workerUrl?: string;
  /** Those that have changed, or after `hello` all. */
  jobs: JobSnapshot[];
  total?: Estimate;
  history: number[];
}

/** `told` says that a page has shown the outcome. */
export type Command = 'pause' | 'resume' | 'retry' | 'remove' | 'told';
export type Limits = Pick<TransferOptions, 'concurrency' | 'maxSpeed'>;

export type Message =
  // From a host
  | HostSnapshot
  | { type: 'refused'; id: string; reason?: string }
  | { type: 'ask-headers'; id: string }
  // From a page
  | { type: 'hello' }
  | { type: 'command'; id: string; command: Command }
  | { type: 'headers'; id: string; headers?: HeaderValues; error?: ErrorFacts }
  | { type: 'tokens'; id: string; headers: HeaderValues; field?: string }
  | { type: 'limits'; limits: Limits }
  | { type: 'sign-out' };

/** A file that a page gives to a host, with the values of the headers that are not stored. */
export interface Offer {
  job: Job;
  file: File;
  headers: HeaderValues;
}

/** What a page says to its own host alone. */
export type HostRequest = { type: 'accept'; offer: Offer } | { type: 'adopt'; from: string };

/** Carries one queue's messages between all pages and hosts of an origin. A message without a queue is for all. */
export class Channel {
  readonly #channel = new BroadcastChannel('upload-progress background 1');
  readonly #queue?: string;
  #closed = false;

  constructor(queue?: string, receive?: (message: Message) => void) {
    this.#queue = queue;
    this.#channel.onmessage = ({ data }: MessageEvent<Message & { queue?: string }>) => {
      if ((data.queue ?? queue) === queue) receive?.(data);
    };
  }

  post(message: Message): void {
    if (!this.#closed) this.#channel.postMessage({ ...message, queue: this.#queue });
  }

  close(): void {
    this.#closed = true;
    this.#channel.close();
  }
}
