import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { checking, type Claim } from '../digests.js';
import { Problem } from '../problem.js';
import { urlOf } from '../request-body.js';
import type { Draft } from '../storage.js';
import { BucketError } from './xml.js';

const KINDS = [
  { name: 'SHA256', input: 'ChecksumSHA256', header: 'x-amz-checksum-sha256' },
  { name: 'SHA1', input: 'ChecksumSHA1', header: 'x-amz-checksum-sha1' },
  { name: 'MD5', input: 'ContentMD5', header: 'content-md5' },
] as const;

/** For `getSignedUrl`: the digest stays a header that the signature covers. */
export const SIGNED_DIGESTS = { unhoistableHeaders: new Set<string>(KINDS.map(({ header }) => header)) };

interface AskedChecksum {
  /** For creating a multipart upload. MD5 needs no notice. */
  algorithm?: 'SHA256' | 'SHA1';
  /** For a command that sends bytes. */
  input: Partial<Record<(typeof KINDS)[number]['input'], string>>;
  /** For a presigned POST. */
  fields: Record<string, string>;
}

/** What the `checksumAlgorithm` and `checksum` of a signing route's query ask for, in the SDK's terms. */
export function askedChecksum(request: IncomingMessage): AskedChecksum {
  const { checksumAlgorithm, checksum } = Object.fromEntries(urlOf(request).searchParams);
  if (!checksumAlgorithm) return { input: {}, fields: {} };
  const kind = KINDS.find(({ name }) => name === checksumAlgorithm);
  if (!kind) throw new Problem(400, 'The algorithm must be SHA256, SHA1 or MD5.');
  const algorithm = kind.name === 'MD5' ? undefined : kind.name;
  if (!checksum) return { algorithm, input: {}, fields: {} };
  if (!/^[a-z\d+/]+=*$/i.test(checksum)) throw new Problem(400, 'The hash must be in Base64.');
  const fields = { [kind.header]: checksum, ...(algorithm && { 'x-amz-checksum-algorithm': algorithm }) };
  return { algorithm, input: { [kind.input]: checksum }, fields };
}

/** Checks content against the digests among a request's headers or fields, as S3 does and s3rver does not. */
export async function checkDigests(values: Record<string, unknown>, content: Draft): Promise<void> {
  const given = KINDS.filter(({ header }) => values[header] !== undefined);
  const claims = given.map(({ name, header }): Claim => [name.toLowerCase(), String(values[header])]);
  if (!claims.length) return;
  const mismatch = new BucketError(400, 'BadDigest', 'The content does not match its digest.');
  await finished(Readable.from(checking(content.read(), claims, mismatch)).resume());
}
