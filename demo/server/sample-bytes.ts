import { createCipheriv, createHash } from 'node:crypto';

const BLOCK_BYTES = 16;
const PIECE_BYTES = 65_536;

/**
 * Bytes `start` to `end` (exclusive) of the endless file that `seed` names, made as they are read. A counter-mode
 * cipher can begin at any offset. As `text` they are letters, which compress to about half.
 */
export function* sampleBytes(seed: string, start: number, end: number, text = false): Generator<Buffer> {
  const counter = Buffer.alloc(BLOCK_BYTES);
  counter.writeBigUInt64BE(BigInt(Math.floor(start / BLOCK_BYTES)), 8);
  const cipher = createCipheriv('aes-256-ctr', createHash('sha256').update(seed).digest(), counter);
  cipher.update(Buffer.alloc(start % BLOCK_BYTES));
  for (let offset = start; offset < end; offset += PIECE_BYTES) {
    const piece = cipher.update(Buffer.alloc(Math.min(PIECE_BYTES, end - offset)));
    if (text) for (let index = 0; index < piece.length; index++) piece[index] = 97 + (piece[index]! & 15);
    yield piece;
  }
}
