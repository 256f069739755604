import type { Display } from '../run.js';

export interface Settings {
  endpoint: string;
  /** For our element alone. */
  attributes: Record<string, string>;
}

export interface Uploader {
  /** Resolves after the last reply, and rejects if a file fails. */
  upload(): Promise<unknown>;
  read(): Display;
}

/** Sets a library up to send `files`, and sends nothing yet. */
export type Client = (files: File[], settings: Settings) => Uploader;
