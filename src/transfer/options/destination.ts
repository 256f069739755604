import { isBlob } from '../../platform/class-of.js';
import type { ResolvedOptions } from '../transport.js';
import { toRecord, type FieldValues } from './values.js';

const CSRF_NAME = /csrf|xsrf|authenticity_token|RequestVerificationToken|(^|\[)_token\]?$/i;

/** A CSRF token changes with every page, and says nothing about where a file goes. */
export function isCsrfName(name: string): boolean {
  return CSRF_NAME.test(name);
}

/**
 * Names where a file goes, so that two sets of options can be compared. A function cannot be compared, so `pagePath`
 * stands for it. Stored records hold a digest of the result: it is part of their format.
 */
export function destinationOf(options: ResolvedOptions, ownFields?: FieldValues, pagePath = ''): string {
  const { persistKey, endpoint, fields, protocol, transport, axios, s3 } = options;
  const how = transport ? 'own' : protocol;
  if (persistKey) return JSON.stringify([how, persistKey]);
  const computed = (option: unknown): boolean => typeof option === 'function' || option instanceof Promise;
  try {
    const url = typeof endpoint === 'string' ? normalUrl(endpoint, axios?.defaults.baseURL) : '';
    const values = { ...(computed(fields) ? {} : toRecord('fields', fields)), ...toRecord('fields', ownFields) };
    const page = !url || s3 || computed(fields) ? pagePath : '';
    return JSON.stringify([how, url, page, identifying(Object.entries(values))], comparable);
  } catch {
    // The attempt will report what is wrong with these options.
    return '';
  }
}

function normalUrl(endpoint: string, baseUrl = ''): unknown[] {
  const page = globalThis.document?.baseURI ?? globalThis.location?.href ?? 'http://page';
  const { origin, pathname, searchParams } = new URL(endpoint, page);
  return [baseUrl, origin + pathname, identifying([...searchParams])];
}

function identifying(entries: [string, unknown][]): [string, unknown][] {
  return entries
    .filter(([name, value]) => value != null && !isCsrfName(name))
    .sort(([first], [second]) => Number(first > second) - Number(first < second));
}

/** JSON would make `{}` of these, or throw. */
function comparable(_: string, value: unknown): unknown {
  if (isBlob(value)) return [(value as Partial<File>).name, value.size];
  if (typeof value === 'bigint' || typeof value === 'number') return String(value);
  return typeof value === 'object' && value && Symbol.iterator in value && !Array.isArray(value)
    ? [...(value as Iterable<unknown>)]
    : value;
}
