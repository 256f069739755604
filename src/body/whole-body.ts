import { isBlob } from '../platform/class-of.js';
import type { BodyPiece, Source } from '../transfer/source.js';
import type { FileFacts } from '../transfer/transfer.js';

export function isPiece(value: unknown): value is BodyPiece {
  return typeof value === 'string' || isBlob(value) || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

/** A whole body as a file. Pieces become its parts as they are, and are never joined. */
export function toFile(body: unknown, name: string, type?: string): File {
  const pieces = [body].flat();
  if (pieces.every(isPiece)) {
    const [first] = pieces;
    type ??= isBlob(first) ? first.type : typeof first === 'string' ? 'text/plain;charset=utf-8' : '';
    return new File(pieces as BlobPart[], name, { type });
  }
  if (body && Object.getPrototypeOf(body) === Object.prototype) {
    return new File([JSON.stringify(body)], name, { type: type ?? 'application/json' });
  }
  throw new TypeError(
    `The body of "${name}" must be a Blob, text, a buffer, a list of these or a plain object. ` +
      'Give a stream as a function that returns it, so that a retry can ask again.',
  );
}

/** A source as a file, or what is known of it before its function has run. */
export function factsOf({ name, body, type, size }: Source): File | FileFacts {
  if (!name || typeof name !== 'string') throw new TypeError('A source needs a name.');
  if (typeof body !== 'function') return toFile(body, name, type);
  if (size !== undefined && !(Number.isSafeInteger(size) && size >= 0)) {
    throw new TypeError(`The size of "${name}" must be a whole number of bytes.`);
  }
  return { name, type, size: size ?? null };
}
