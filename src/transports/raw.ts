import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { HeaderValues } from '../transfer/options/values.js';
import type { Transport } from '../transfer/transport.js';
import { fieldEntries } from './http/fields.js';
import { sendRequest } from './http/send-request.js';

/** The headers that say what a bare body is: its type, and its name in the encoding of RFC 8187. */
export function describeBody({ upload }: RunningAttempt): HeaderValues {
  const name = encodeURIComponent(upload.name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  // For servers that read only the plain parameter.
  const ascii = upload.name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["\\;%]/gu, '_');
  return {
    'Content-Type': upload.type,
    'Content-Disposition': `attachment; filename="${ascii}"; filename*=UTF-8''${name}`,
  };
}

/** One request whose body is the file. */
export const raw: Transport = {
  async send(attempt: RunningAttempt) {
    const { options, body } = attempt;
    return sendRequest(attempt, {
      method: options.method ?? 'PUT',
      url: await attempt.endpoint(),
      query: fieldEntries(await attempt.fields()),
      headers: describeBody(attempt),
      body,
      bytes: body.size,
    });
  },
};
