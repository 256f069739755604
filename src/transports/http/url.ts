import { configError } from '../../transfer/errors.js';

export type Query = [name: string, value: string][];

export function withQuery(url: string, query?: Query): string {
  if (!query?.length) return url;
  const [base = ''] = url.split('#');
  return `${base}${base.includes('?') ? '&' : '?'}${new URLSearchParams(query)}`;
}

/** Resolves a URL as a request would: against the document's base, or a Worker's location. */
export function absoluteUrl(url: string): URL {
  const scope = globalThis as Partial<typeof globalThis>;
  try {
    return new URL(url, scope.document?.baseURI ?? scope.location?.href);
  } catch (cause) {
    throw configError('"endpoint", or another URL, is not valid.', cause);
  }
}
