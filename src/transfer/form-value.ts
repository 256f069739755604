import { parseWithExactIntegers } from '../platform/exact-json.js';
import type { TransferResponse } from './response.js';

/** What a finished upload gives a form. `path` picks it out of a JSON reply, as in `data.id` or `files[0].url`. */
export function formValueOf(
  { body, text, envelope, reference, skipped }: TransferResponse,
  path?: string,
): string | undefined {
  const keys = path?.match(/[^.[\]\s]+/g);
  let found = keys && (follow(body, keys) ?? follow(envelope, keys));
  // Parsing rounds a 64-bit id to that of some other file.
  if (Number.isInteger(found) && !Number.isSafeInteger(found) && text)
    found = follow(parseWithExactIntegers(text), keys!);
  if (found !== undefined && found !== null) return typeof found === 'string' ? found : JSON.stringify(found);
  if (reference !== undefined || (keys && !skipped)) return reference;
  return (text ?? (typeof body === 'string' ? body : JSON.stringify(body)) ?? '').trim();
}

function follow(body: unknown, keys: string[]): unknown {
  return keys.reduce((value, key) => (value instanceof Object ? (value as Record<string, unknown>)[key] : null), body);
}
