import { digestOf, toBase64 } from '../body/digest.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { TransferError } from '../transfer/errors.js';
import type { HeaderValues } from '../transfer/options/values.js';
import type { Transfer } from '../transfer/transfer.js';
import type { Transport } from '../transfer/transport.js';
import { refuseCompression } from './http/encoded-request.js';
import { fieldRecord } from './http/fields.js';
import { sendRequest } from './http/send-request.js';
import { protocolError } from './replies/protocol-error.js';
import { bucketError } from './s3/bucket.js';

const EXPIRED = 'the upload’s URL expired before the file had arrived (404). Raise service_urls_expire_in in Rails.';

/** The files that have had a 422. It also stands for a wrong type or length, so a second one is not taken for damage by chance. */
const mismatched = new WeakSet<Transfer>();

interface DirectUpload {
  signed_id?: string;
  direct_upload?: { url?: string; headers?: HeaderValues };
}

/** Rails's direct upload: the application makes a blob, and the file then goes to its storage service. */
export const activeStorage: Transport = {
  async send(attempt: RunningAttempt) {
    const { upload, options, body } = attempt;
    refuseCompression(attempt, 'active-storage');
    const sha256 = options.checksum === 'sha-256';
    const digest = toBase64(await digestOf(attempt, body, sha256 ? 'sha-256' : 'md5', true));
    const blob = {
      filename: upload.name,
      // The disk service compares this with the request's type less its parameters, such as a recording's codecs.
      content_type: upload.type.split(';')[0]!.trim(),
      byte_size: body.size,
      checksum: sha256 ? `sha256:${digest}` : digest,
    };
    const created = await sendRequest(attempt, {
      method: 'POST',
      url: await attempt.endpoint(),
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ ...fieldRecord(await attempt.fields()), blob }),
    });
    const { signed_id: reference, direct_upload: target } = (created.body ?? {}) as DirectUpload;
    if (!reference || !target?.url) {
      throw protocolError('the reply has no "signed_id" and "direct_upload".', { response: created });
    }
    await sendRequest(attempt, {
      method: 'PUT',
      url: new URL(target.url, created.url).href,
      headers: target.headers,
      // Without a type: Google's signature covers none, and the browser would add the Blob's.
      body: body.slice(),
      bytes: body.size,
      foreign: true,
      encoding: { checksum: undefined },
      check(response) {
        // The disk service says no more than its status. The next attempt gets a new URL.
        if (response.status === 404 && !response.text)
          throw new TransferError('http', 'errorConfig', { response, values: { detail: EXPIRED }, retryable: true });
        if (response.status === 422) {
          const retryable = !mismatched.has(upload);
          mismatched.add(upload);
          throw new TransferError('checksum', 'errorChecksum', { response, retryable });
        }
        if (response.status >= 300) throw bucketError(response);
        return undefined;
      },
    });
    return { ...created, reference };
  },
};
