import type { MaybePromise } from './options/values.js';

export type BodyPiece = Blob | string | ArrayBuffer | ArrayBufferView;
/** Bytes that are all there. A plain object is sent as JSON. */
export type WholeBody = BodyPiece | BodyPiece[] | Record<string, unknown>;
export type BodyStream = ReadableStream<BodyPiece> | AsyncIterable<BodyPiece>;
/** Makes the body, once for each attempt. The signal aborts when that attempt is over. */
export type BodyFunction = (signal: AbortSignal) => MaybePromise<WholeBody | BodyStream>;

/** Something to upload that is not a picked file. */
export interface Source {
  name: string;
  body: WholeBody | BodyFunction;
  /** The content type. By default it follows the body: a Blob's own, plain text, JSON or bytes. */
  type?: string;
  /** The length of what a function makes, if it is known. It gives a percent, and is checked. */
  size?: number;
}
