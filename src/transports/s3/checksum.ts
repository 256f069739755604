import { digestOf, toBase64 } from '../../body/digest.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { S3Checksum, S3Part, S3Request } from '../../transfer/options/s3-options.js';
import { absoluteUrl } from '../http/url.js';
import { methodOf } from './bucket.js';

const NAMES = { 'sha-256': 'SHA256', 'sha-1': 'SHA1', md5: 'MD5' } as const;

/** What to ask the signer to cover: the algorithm, and the digest of `content` if there is any yet. */
export async function checksumOf(attempt: RunningAttempt, content?: Blob): Promise<S3Checksum> {
  const algorithm = attempt.options.checksum;
  if (!algorithm) return {};
  const checksum = content && toBase64(await digestOf(attempt, content, algorithm));
  return { checksumAlgorithm: NAMES[algorithm], checksum };
}

/**
 * Makes a signed request carry a digest, and gives what Complete must then say of the part. S3 refuses an `x-amz-`
 * header that is not signed, so where the signer left the digest out it goes as `Content-MD5`, which need not be.
 */
export async function withChecksum(
  attempt: RunningAttempt,
  signed: S3Request,
  content: Blob,
  { checksumAlgorithm, checksum }: S3Checksum,
): Promise<[S3Request, Partial<S3Part>]> {
  if (!checksum) return [signed, {}];
  const name = `x-amz-checksum-${checksumAlgorithm!.toLowerCase()}`;
  const query = new URLSearchParams(absoluteUrl(signed.url).search.toLowerCase());
  const given = Object.keys({ ...signed.headers, ...signed.fields }).some((key) => key.toLowerCase() === name);
  const adding = (header: string, value: string): S3Request => ({
    ...signed,
    headers: { [header]: value, ...signed.headers },
  });
  const part = { [`Checksum${checksumAlgorithm}`]: checksum };
  if (given || query.has(name)) return [signed, part];
  if (query.get('x-amz-signedheaders')?.includes(name)) return [adding(name, checksum), part];
  // A presigned POST takes nothing that its policy does not name.
  if (methodOf(signed) === 'POST') return [signed, {}];
  return [adding('Content-MD5', toBase64(await digestOf(attempt, content, 'md5'))), {}];
}
