import { sha256 } from '../body/digest.js';

/** Part of the stored format. */
const BLOCK_BYTES = 2 * 2 ** 20;

/**
 * Identifies the first `bytes` of a file. Name, size and date cannot: two files may share them all.
 * `digest` is a chain of SHA-256 in hex, each link over the previous digest's text and the next block.
 */
export interface Fingerprint {
  bytes: number;
  digest: string;
}

export const NOTHING: Fingerprint = { bytes: 0, digest: '' };

/** Extends a fingerprint to cover at least `end` bytes, or the whole file. `afterBlock` may throw to stop it. */
export async function extend(
  file: Blob,
  from: Fingerprint,
  end: number,
  afterBlock?: (bytes: number) => void,
): Promise<Fingerprint> {
  let { bytes, digest } = from;
  while (bytes < Math.min(end, file.size)) {
    const block = file.slice(bytes, bytes + BLOCK_BYTES);
    digest = await sha256(new Uint8Array(await new Blob([digest, block]).arrayBuffer()));
    bytes += block.size;
    afterBlock?.(bytes);
  }
  return { bytes, digest };
}
