import { toBase64 } from '../../body/digest.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { configError } from '../../transfer/errors.js';
import { isCsrfName } from '../../transfer/options/destination.js';
import type { TransferResponse } from '../../transfer/response.js';
import { fieldRecord } from '../http/fields.js';

/** The `Upload-Metadata` header. Servers differ in which names they read, so both of the usual pairs are sent. */
export async function tusMetadata(attempt: RunningAttempt): Promise<string> {
  const { name, type } = attempt.upload;
  const values = fieldRecord({ filename: name, filetype: type, name, type, ...(await attempt.fields()) });
  const pairs = Object.entries(values).map(([key, value]) => {
    if (!/^[!-+\--~]+$/.test(key))
      throw configError(`"fields" has the name "${key}"; tus allows only ASCII without spaces or commas.`);
    return `${key} ${toBase64(new TextEncoder().encode(value))}`.trim();
  });
  return pairs.join(',');
}

/** Whether the server's metadata shows that the upload was created with other fields, such as another album. */
export async function hasOtherFields(attempt: RunningAttempt, { headers }: TransferResponse): Promise<boolean> {
  const parse = (list = ''): string[][] => list.split(',').map((pair) => pair.trim().split(' '));
  const theirs = new Map(parse(headers['upload-metadata']).map(([key, value]) => [key, value]));
  return parse(await tusMetadata(attempt)).some(
    ([key, value]) => theirs.has(key) && theirs.get(key) !== value && !isCsrfName(key!),
  );
}
