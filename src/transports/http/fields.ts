import { configError } from '../../transfer/errors.js';
import { toRecord, type FieldValues } from '../../transfer/options/values.js';
import { fieldParts } from './field-values.js';

/** Fields for a query or for metadata, where only text can go. */
export function fieldEntries(fields: FieldValues): [string, string][] {
  return fieldParts(fields).map(([name, value]) => {
    if (typeof value === 'string') return [name, value];
    throw configError(`"fields" has a file in "${name}", which only a multipart request can carry.`);
  });
}

/** Fields for metadata that has one value for each name. The values of a repeated name become a JSON array. */
export function fieldRecord(fields: FieldValues): Record<string, string> {
  const grouped = Object.entries(toRecord('fields', new URLSearchParams(fieldEntries(fields))));
  return Object.fromEntries(
    grouped.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}
