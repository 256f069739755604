import { configError } from '../errors.js';
import type { FieldValues } from '../options/values.js';
import type { Transfer } from '../transfer.js';

/** An `endpoint` with `{name}` and `{path}` filled in. */
export function endpointUrl(endpoint: unknown, { name, path }: Transfer): string {
  if (!endpoint) throw configError('"endpoint" is missing.');
  if (typeof endpoint !== 'string' && !(endpoint instanceof URL)) throw configError('"endpoint" is not a URL.');
  return String(endpoint).replace(/\{(name|path)\}/g, (_, wanted) => {
    const segments = wanted === 'name' || path === name ? [name] : path.split('/');
    if (/^\.\.?$/.test(name)) throw configError(`the name "${name}" cannot be part of the "endpoint" URL.`);
    return segments.map(encodeURIComponent).join('/');
  });
}

/** The field that tells a server where in its folder a file was. */
export function pathField({ name, path }: Transfer): FieldValues {
  return path === name ? {} : { relativePath: path };
}
