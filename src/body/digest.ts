import type { IHasher } from 'hash-wasm';
import { onDemand } from '../platform/on-demand.js';
import type { Requester } from '../transfer/attempt/requester.js';
import { configError } from '../transfer/errors.js';
import type { ChecksumAlgorithm } from '../transfer/options/settings.js';
import { pieces } from './pieces.js';

const loadHashers = onDemand(() => import('./hashers.js'), 'createMD5');

export const HASHED_AT_ONCE_BYTES = 2 ** 20;

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** WebCrypto has no MD5 and cannot stream, so checksums come from a library. */
export async function createHasher(algorithm: ChecksumAlgorithm): Promise<IHasher> {
  const { createMD5, createSHA1, createSHA256 } = await loadHashers();
  return { md5: createMD5, 'sha-1': createSHA1, 'sha-256': createSHA256 }[algorithm]().catch((cause: unknown) => {
    // Browsers tell of a policy that forbids WebAssembly in terms that name neither this option nor the cure.
    throw configError(`hashing, as for "checksum", needs WebAssembly: allow 'wasm-unsafe-eval' in script-src.`, cause);
  });
}

/** The SHA-256 of bytes that are in memory, in hex. WebCrypto works off the main thread, but plain HTTP has none. */
export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  if (crypto.subtle) return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)));
  return (await createHasher('sha-256')).update(bytes).digest();
}

const known = new WeakMap<Blob, Partial<Record<ChecksumAlgorithm, Uint8Array>>>();

/** Hashes a Blob in flat memory, and remembers the result for the next attempt. */
export async function digestOf(
  attempt: Requester,
  blob: Blob,
  algorithm: ChecksumAlgorithm,
  shown = true,
): Promise<Uint8Array> {
  const digests = known.get(blob) ?? {};
  known.set(blob, digests);
  if (digests[algorithm]) return digests[algorithm];
  const hasher = await createHasher(algorithm);
  const progress = (percent: number): unknown => shown && attempt.prepare(percent);
  for await (const piece of pieces(blob, HASHED_AT_ONCE_BYTES, attempt.signal, progress)) hasher.update(piece);
  attempt.signal.throwIfAborted();
  return (digests[algorithm] = hasher.digest('binary'));
}
