import { classOf } from '../../platform/class-of.js';
import { configError } from '../errors.js';

export type MaybePromise<Value> = Value | Promise<Value>;
export type HeaderValues = Record<string, string | number | boolean | null | undefined>;
export type FieldValues = Record<string, unknown>;
/** A `Map`, `Headers`, `FormData` or `URLSearchParams`. */
export type NamedValues = Iterable<readonly [name: string, value: unknown]>;

export function isRecordLike(value: unknown): value is object {
  return /^(Object|Map|Headers|AxiosHeaders|FormData|URLSearchParams)$/.test(classOf(value));
}

/** A copy of `fields` or `headers` as a plain object. The values of a repeated name become an array. */
export function toRecord(option: string, given: unknown): Record<string, unknown> {
  if (given == null || given === false) return {};
  if (!isRecordLike(given)) {
    throw configError(`"${option}" is of the type ${classOf(given)}; use an object of names and values.`);
  }
  if (!(Symbol.iterator in given)) return { ...given };
  const record = new Map<string, unknown>();
  for (const [name, value] of given as NamedValues) {
    record.set(name, record.has(name) ? [record.get(name), value].flat() : value);
  }
  return Object.fromEntries(record);
}
