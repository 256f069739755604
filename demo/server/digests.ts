import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Problem } from './problem.js';
import type { Body } from './request-body.js';
import type { Storage } from './storage.js';

/** What a sender says its bytes hash to: Node's name of the algorithm, and the digest in Base64. */
export type Claim = [algorithm: string, digest: string];

/** By the names of RFC 9530. */
const ALGORITHMS = new Map([
  ['sha-512', 'sha512'],
  ['sha-256', 'sha256'],
  ['sha', 'sha1'],
  ['md5', 'md5'],
]);

/** The claims of `Content-Digest` and `Content-MD5`. An algorithm that is not known here is passed over. */
export function contentClaims({ headers }: IncomingMessage): Claim[] {
  const { 'content-digest': digests, 'content-md5': md5 } = headers;
  const claims: Claim[] = md5 === undefined ? [] : [['md5', String(md5)]];
  for (const member of digests === undefined ? [] : String(digests).split(',')) {
    const [, name, digest = ''] = /^([a-z][a-z\d-]*)=:([\w+/=]*):(;|$)/.exec(member.trim()) ?? [];
    if (!name) throw new Problem(400, 'Content-Digest must have the form sha-256=:Base64:.');
    const algorithm = ALGORITHMS.get(name);
    if (algorithm) claims.push([algorithm, digest]);
  }
  return claims;
}

/** Passes the bytes on, and throws `mismatch` after the last if they do not bear out every claim. */
export async function* checking(body: Body, claims: Claim[], mismatch: Error): Body {
  const checks = claims.map(([algorithm, digest]) => ({ hash: createHash(algorithm), digest }));
  for await (const chunk of body) {
    for (const { hash } of checks) hash.update(chunk);
    yield chunk;
  }
  if (checks.some(({ hash, digest }) => !hash.digest().equals(Buffer.from(digest, 'base64')))) throw mismatch;
}

/**
 * Holds a body on disk until all of it has been checked. So a damaged byte is never stored, and is never reported
 * as broken gzip or multipart framing, which no client would send again.
 */
export async function* verified(body: Body, claims: Claim[], storage: Storage, status = 400): Body {
  if (!claims.length) return yield* body;
  const draft = await storage.write(checking(body, claims, new Problem(status, 'The body does not match its digest.')));
  try {
    yield* draft.read();
  } finally {
    await draft.release();
  }
}
