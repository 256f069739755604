import type { Attempt } from './attempt.js';

export interface TransferResponse {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** The parsed JSON, or else the text. */
  body: unknown;
  /** The body as it came. */
  text?: string;
}

/** A protocol: how one file gets to the server. Retry, metering and state stay in the queue. */
export interface Transport {
  /** Makes one attempt. Resolves with the server's success reply, and rejects with a `TransferError`. */
  send(attempt: Attempt): Promise<TransferResponse>;
}
