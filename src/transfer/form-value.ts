import { parseWithExactIntegers } from '../platform/exact-json.js';
import type { TransferResponse } from './response.js';

function keysOf(path?: string): string[] | null | undefined {
  return path?.match(/[^.[\]\s]+/g);
}

/** What a path, such as `data.id` or `files[0].url`, names in a JSON reply. */
export function lookUp({ body, envelope }: TransferResponse, path?: string): unknown {
  const keys = keysOf(path);
  return keys && (follow(body, keys) ?? follow(envelope, keys));
}

/** What a finished upload gives a form. `path` picks it out of a JSON reply. */
export function formValueOf(response: TransferResponse, path?: string): string | undefined {
  const { body, text, reference, skipped } = response;
  const keys = keysOf(path);
  let found = lookUp(response, path);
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
