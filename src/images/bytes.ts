export type Bytes = Uint8Array<ArrayBuffer>;

/** One character for each byte. */
export function textAt(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}

export function bytesOfText(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}

/** Unlike the array, it throws a `RangeError` for what lies past the end. */
export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function bigEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, index) => Math.floor(value / 256 ** (length - 1 - index)) % 256);
}

export function joinBytes(parts: ArrayLike<number>[]): Bytes {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export async function readBytes(file: Blob, start?: number, end?: number): Promise<Bytes> {
  return new Uint8Array(await file.slice(start, end).arrayBuffer());
}
