import type { IncomingMessage } from 'node:http';
import busboy, { type Busboy } from 'busboy';
import { Problem } from './problem.js';
import { declaredLength, type Body } from './request-body.js';
import type { Fields, Upload, UploadReader } from './upload.js';

// Fields are held in memory, so they have limits of their own.
const MAX_FIELDS = 100;
const MAX_FIELD_BYTES = 64 * 1024;
const MAX_ENVELOPE_BYTES = MAX_FIELDS * (MAX_FIELD_BYTES + 1024);

export const readFormUpload: UploadReader = async (request, body, storage) => {
  const parser = createParser(request);
  storage.checkSize(declaredLength(request) - MAX_ENVELOPE_BYTES);

  const fields: Fields = Object.create(null);
  let file: Promise<Upload> | undefined;

  const parsed = new Promise<void>((resolve, reject) => {
    parser.on('file', (_field, stream, { filename, mimeType }) => {
      // The parser reports the same error, perhaps before storage has begun to read this stream.
      stream.on('error', () => {});
      // A file input that was left empty still sends a part, without a name.
      if (!filename) return void stream.resume();
      if (file) return reject(new Problem(400, 'Send one file in each request.'));
      file = storage.write(stream).then((draft) => ({ draft, name: unescapeName(filename), type: mimeType, fields }));
      file.catch(reject);
    });
    parser.on('field', (escapedName: string | undefined, value, { valueTruncated }) => {
      const name = unescapeName(escapedName ?? '');
      if (valueTruncated) return reject(new Problem(413, `The field "${name}" is too long.`));
      const earlier = fields[name];
      fields[name] = earlier === undefined ? value : [earlier, value].flat();
    });
    parser.on('fieldsLimit', () => reject(new Problem(413, `The form has more than ${MAX_FIELDS} fields.`)));
    parser.on('error', (error: Error) =>
      reject(new Problem(400, `The multipart body is malformed: ${error.message}.`)),
    );
    parser.on('finish', resolve);
    feed(parser, body).catch(reject);
  });

  try {
    await parsed;
  } catch (error) {
    parser.destroy();
    // The file may be whole although the form around it is not. If it is not, storage has removed it already.
    const upload = await file?.catch(() => undefined);
    await upload?.draft.release();
    throw error;
  }
  if (!file) throw new Problem(400, 'The form has no file.');
  return file;
};

function createParser({ headers }: IncomingMessage): Busboy {
  if (!/^multipart\/form-data\b/i.test(headers['content-type'] ?? '')) {
    throw new Problem(415, 'POST takes multipart/form-data. Use PUT to send a file as the body.');
  }
  try {
    const limits = { fields: MAX_FIELDS, fieldSize: MAX_FIELD_BYTES };
    return busboy({ headers, limits, defParamCharset: 'utf8', preservePath: true });
  } catch {
    throw new Problem(400, 'The Content-Type has no usable multipart boundary.');
  }
}

/** Unlike `pipeline`, this reads on after the parser has failed: a browser must finish sending to see the refusal. */
async function feed(parser: Busboy, body: Body): Promise<void> {
  let proceed = (): void => {};
  parser.on('drain', () => proceed()).on('close', () => proceed());
  for await (const chunk of body) {
    if (parser.destroyed) continue;
    if (!parser.write(chunk) && !parser.destroyed) await new Promise<void>((resolve) => (proceed = resolve));
  }
  parser.end();
}

/** Browsers escape only these three characters, and leave "%" itself alone. */
function unescapeName(name: string): string {
  return name.replace(/%(22|0D|0A)/g, (escape) => decodeURIComponent(escape));
}
