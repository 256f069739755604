import { randomId } from '../platform/random-id.js';

const newlines = (text: string): string => text.replace(/\r\n|\r|\n/g, '\r\n');
const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;

/**
 * A form's bytes as the browser would send them, which it never shows: a digest or an encoding must cover exactly
 * those. Files stay where they are, as parts of the Blob.
 */
export function serialize(form: FormData): Blob {
  // In lower case, as a Blob's type must be.
  const boundary = `upload-progress-${randomId()}`;
  const parts = [...form].flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(newlines(name))}`;
    if (typeof value === 'string') return `${head}\r\n\r\n${newlines(value)}\r\n`;
    const type = value.type || 'application/octet-stream';
    return [`${head}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`, value, '\r\n'];
  });
  return new Blob([...parts, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}
