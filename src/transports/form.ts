import type { Transport } from '../queue/transport.js';
import { formBody } from './fields.js';
import { sendRequest } from './http.js';

/** One multipart request, as an HTML form sends it. */
export const form: Transport = {
  async send(attempt) {
    const { options, upload, body } = attempt;
    return sendRequest(attempt, {
      method: options.method ?? 'POST',
      url: await attempt.endpoint(),
      body: formBody(await attempt.fields(), options.fieldName, body, upload.name),
      bytes: body.size,
    });
  },
};
