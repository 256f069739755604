export const MEGABYTE = 1_000_000;

/** More than the socket buffers of loopback can swallow, so a server that stops reading keeps it `sending`. */
export const LARGER_THAN_BUFFERS = 40 * MEGABYTE;

/** The most that `getRandomValues` fills in one call. */
const RANDOM_BLOCK_BYTES = 65_536;

/** A file of random bytes, whose checksum shows any part that is lost, repeated or out of order. */
export function randomFile(name = 'sample.bin', size = 1000, type = ''): File {
  const bytes = new Uint8Array(size);
  for (let start = 0; start < size; start += RANDOM_BLOCK_BYTES) {
    crypto.getRandomValues(bytes.subarray(start, start + RANDOM_BLOCK_BYTES));
  }
  return new File([bytes], name, { type });
}

/** Small files named `1.bin`, `2.bin` and so on. */
export function randomFiles(count: number, size?: number): File[] {
  return Array.from({ length: count }, (_, index) => randomFile(`${index + 1}.bin`, size));
}

/** What a server must report for `blob` to have arrived whole. */
export async function digestOf(blob: Blob): Promise<{ size: number; sha256: string }> {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', await blob.arrayBuffer()));
  return { size: blob.size, sha256: Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('') };
}

/** A file of random bytes, as the folder picker gives it. */
export function folderFile(path: string, size?: number): File {
  return Object.defineProperty(randomFile(path.split('/').at(-1), size), 'webkitRelativePath', { value: path });
}
