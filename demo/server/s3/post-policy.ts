import { createHmac } from 'node:crypto';
import type { Fields } from '../upload.js';
import { BUCKET, CREDENTIALS } from './names.js';
import { BucketError } from './xml.js';

interface Policy {
  expiration: string;
  conditions: (Record<string, string> | [rule: string, least: number, most: number])[];
}

const denied = (message: string): BucketError => new BucketError(403, 'AccessDenied', message);

/** Checks a presigned POST as S3 does and s3rver does not: signature, expiry, exact fields and size. */
export function checkPostPolicy(fields: Fields, size: number): void {
  const { Policy: encoded = '', 'X-Amz-Signature': signature, ...signed } = fields;
  const [, ...scope] = String(fields['X-Amz-Credential']).split('/');
  const expected = [...scope, String(encoded)].reduce<Buffer>(
    (key, text) => createHmac('sha256', key).update(text).digest(),
    Buffer.from(`AWS4${CREDENTIALS.secretAccessKey}`),
  );
  if (signature !== expected.toString('hex')) throw denied('The signature does not match the policy.');

  const { expiration, conditions } = JSON.parse(Buffer.from(String(encoded), 'base64').toString()) as Policy;
  if (Date.parse(expiration) < Date.now()) throw denied('The policy has expired.');

  const allowed = new Map<string, string>();
  for (const condition of conditions) {
    if (!Array.isArray(condition)) for (const entry of Object.entries(condition)) allowed.set(...entry);
    else if (size > condition[2]) throw new BucketError(400, 'EntityTooLarge', 'The file is over the allowed size.');
  }
  const sent: Fields = { bucket: BUCKET, ...signed };
  const wrong = [...allowed.keys(), ...Object.keys(sent)].find((name) => allowed.get(name) !== sent[name]);
  if (wrong) throw denied(`The field "${wrong}" is not as the policy says.`);
}
