import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { Transport } from '../transfer/transport.js';
import { formBody } from './http/fields.js';
import { sendRequest } from './http/send-request.js';

/** One multipart request, as an HTML form sends it. */
export const form: Transport = {
  async send(attempt: RunningAttempt) {
    const { options, upload, body } = attempt;
    return sendRequest(attempt, {
      method: options.method ?? 'POST',
      url: await attempt.endpoint(),
      body: formBody(await attempt.fields(), options.fieldName, body, upload.name),
      bytes: body.size,
    });
  },
};
