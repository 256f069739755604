import type { IncomingMessage } from 'node:http';
import { verified } from './digests.js';
import { Problem } from './problem.js';
import type { Body } from './request-body.js';
import type { Storage } from './storage.js';

// The checksum extension, which @tus/server lacks.
const ALGORITHMS = ['sha256', 'sha1', 'md5'];
const MISMATCH = 460;

/** Adds the extension to the reply to an `OPTIONS`. */
export function offerChecksums({ headers }: Response): void {
  headers.set('tus-extension', `${headers.get('tus-extension')},checksum`);
  headers.set('tus-checksum-algorithm', ALGORITHMS.join(','));
}

/** A `PATCH`'s body. With `Upload-Checksum`, none of it comes through unless all of it is right. */
export function verifiedChunk({ headers }: IncomingMessage, body: Body, storage: Storage): Body {
  const header = headers['upload-checksum'];
  if (header === undefined) return body;
  const [algorithm = '', digest = ''] = String(header).split(' ');
  if (!ALGORITHMS.includes(algorithm)) throw new Problem(400, `Use one of the algorithms ${ALGORITHMS.join(', ')}.`);
  return verified(body, [[algorithm, digest]], storage, MISMATCH);
}
