import { exportOnDemand } from '../platform/on-demand.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { Transport } from '../transfer/transport.js';
import { formBody } from './http/request.js';
import { sendRequest } from './http/send-request.js';

const loadFieldParts = exportOnDemand(() => import('./http/field-values.js'), 'fieldParts');

/** One multipart request, as an HTML form sends it. */
export const form: Transport = {
  async send(attempt: RunningAttempt) {
    const { options, upload, body } = attempt;
    const url = await attempt.endpoint();
    const fields = await attempt.fields();
    const given = Object.entries(fields);
    const parts = given.every(isText) ? given : (await loadFieldParts())(fields);
    return sendRequest(attempt, {
      method: options.method ?? 'POST',
      url,
      body: formBody(parts, options.fieldName, body, upload.name),
      bytes: body.size,
    });
  },
};

function isText(field: [string, unknown]): field is [string, string] {
  return typeof field[1] === 'string';
}
