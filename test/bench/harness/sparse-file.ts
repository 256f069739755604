import { randomBytes } from 'node:crypto';
import { open } from 'node:fs/promises';

const MARK_BYTES = 16;
const MARK_SPACING_BYTES = 10_000_000;

/** Writes a file that takes almost no disk. Random marks among its zeros make a misplaced part change the checksum. */
export async function writeSparseFile(path: string, size: number): Promise<void> {
  const file = await open(path, 'wx');
  try {
    await file.truncate(size);
    for (let position = size - MARK_BYTES; position >= 0; position -= MARK_SPACING_BYTES) {
      await file.write(randomBytes(MARK_BYTES), 0, MARK_BYTES, position);
    }
  } finally {
    await file.close();
  }
}
