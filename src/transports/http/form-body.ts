import type { FieldValue } from './field-values.js';

/** A multipart body. The file goes last, so that a server that streams it has the fields by then. */
export function formBody(
  parts: [string, FieldValue][],
  fieldName: string | undefined,
  content: Blob,
  name: string,
): FormData {
  const body = new FormData();
  for (const part of parts) body.append(...part);
  body.append(fieldName ?? 'file', content, name);
  return body;
}
