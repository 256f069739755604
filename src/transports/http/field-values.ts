import { classOf, isBlob } from '../../platform/class-of.js';
import { configError, TransferError } from '../../transfer/errors.js';
import type { FieldValues } from '../../transfer/options/values.js';

/** A field's value as a form carries it. */
export type FieldValue = string | Blob;

/** What JSON keeps whole. Any other built-in class would become `{}`, or lose its meaning. */
const JSON_CLASSES = /^(Object|Array|String|Number|Boolean|Null|Undefined)$/;

/**
 * Fields as names and values. A list repeats its name, `null` is left out, a date is in ISO form, a Blob stays one,
 * and another object becomes JSON.
 */
export function fieldParts(fields: FieldValues): [string, FieldValue][] {
  return Object.entries(fields).flatMap(([name, given]) => {
    const values = /^(Array|Set|FileList)$/.test(classOf(given)) ? [...(given as Iterable<unknown>)] : [given];
    return values
      .filter((value) => value != null)
      .map((value): [string, FieldValue] => [name, fieldValue(name, value)]);
  });
}

function fieldValue(name: string, value: unknown): FieldValue {
  const refuse = (what: string): never => {
    throw configError(`"fields" has ${what} in "${name}", which cannot be sent.`);
  };
  if (isBlob(value)) return value;
  if (/^(String|Number|Boolean|BigInt)$/.test(classOf(value))) return String(value);
  let json: string;
  try {
    json = JSON.stringify(value, function (this: Record<string, unknown>, key, part: unknown) {
      if (classOf(this[key]) === 'Date' && part === null) refuse('an invalid date');
      return JSON_CLASSES.test(classOf(part)) ? part : refuse(`a value of the type ${classOf(part)}`);
    });
  } catch (cause) {
    throw cause instanceof TransferError ? cause : refuse('a value that is not JSON');
  }
  // A date or a URL gives a string, which goes without its quotes.
  return json.startsWith('"') ? (JSON.parse(json) as string) : json;
}
