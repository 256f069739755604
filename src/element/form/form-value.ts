import type { TransferResponse } from '../../transfer/response.js';

/** What a finished upload gives a form. `path` picks it out of a JSON reply, as in `data.id` or `files[0].url`. */
export function formValueOf({ body, text, reference, skipped }: TransferResponse, path?: string): string | undefined {
  const keys = path?.match(/[^.[\]\s]+/g);
  let found = keys && follow(body, keys);
  // Parsing rounds a 64-bit id to that of some other file.
  if (Number.isInteger(found) && !Number.isSafeInteger(found) && text) found = follow(withExactIntegers(text), keys!);
  if (found !== undefined && found !== null) return typeof found === 'string' ? found : JSON.stringify(found);
  if (reference !== undefined || (keys && !skipped)) return reference;
  return (text ?? (typeof body === 'string' ? body : JSON.stringify(body)) ?? '').trim();
}

function follow(body: unknown, keys: string[]): unknown {
  return keys.reduce((value, key) => (value instanceof Object ? (value as Record<string, unknown>)[key] : null), body);
}

/** Parses JSON with its numbers as the text that they were written in. */
function withExactIntegers(json: string): unknown {
  const stringOrNumber = /"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi;
  return JSON.parse(json.trim().replace(stringOrNumber, (token) => (token.startsWith('"') ? token : `"${token}"`)));
}
