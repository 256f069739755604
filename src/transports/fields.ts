import type { FieldValues } from '../queue/options.js';

/** Fields as names and texts. An array repeats its name, an object becomes JSON, and `null` is left out. */
export function fieldEntries(fields: FieldValues): [string, string][] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => value !== null && value !== undefined)
      .map((value): [string, string] => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

/** A multipart body. The file goes last, so that a server that streams it has the fields by then. */
export function formBody(fields: FieldValues, fieldName: string | undefined, content: Blob, name: string): FormData {
  const body = new FormData();
  for (const entry of fieldEntries(fields)) body.append(...entry);
  body.append(fieldName ?? 'file', content, name);
  return body;
}
