import { randomUUID } from 'node:crypto';
import { safeName } from '../file-names.js';

export const BUCKET = 'bucket';
export const REGION = 'us-east-1';
/** The only account that s3rver knows. */
export const CREDENTIALS = { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };

// s3rver makes file names by adding suffixes to a key.
const MAX_NAME_BYTES = 220;

/** The random folder keeps one upload from overwriting another. */
export function newKey(filename: string): string {
  return `${randomUUID()}/${safeName(filename, MAX_NAME_BYTES)}`;
}

/** s3rver uses a key as a path unchecked, so only keys of our own shape may reach it. */
export function isOwnKey(key: unknown): key is string {
  return typeof key === 'string' && /^[\da-f-]{36}\/[^./\\\0][^/\\\0]*$/.test(key);
}
