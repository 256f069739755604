import type { IncomingMessage } from 'node:http';
import type { Body } from './request-body.js';
import type { Draft, Storage } from './storage.js';

/** A field that was sent more than once has an array of values. */
export type Fields = Record<string, string | string[]>;

/** A file that arrived whole, and what the request said about it. */
export interface Upload {
  draft: Draft;
  name: string;
  type: string;
  fields: Fields;
}

/** Reads one protocol. When it fails, it leaves nothing on disk. */
export type UploadReader = (request: IncomingMessage, body: Body, storage: Storage) => Promise<Upload>;

/** The reply to a successful upload. */
export interface Receipt {
  /** The name of the stored file. */
  id: string;
  /** The name as sent. */
  name: string;
  size: number;
  sha256: string;
  type: string;
  /** With `relativePath` for a file from a folder. That is only reported, and never says where the file is stored. */
  fields: Fields;
}

export function keepUpload({ draft, name, type, fields }: Upload): Receipt {
  return { id: draft.keep(name), name, size: draft.size, sha256: draft.sha256, type, fields };
}
