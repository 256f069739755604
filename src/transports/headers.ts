import { configError } from '../queue/errors.js';
import type { HeaderValues } from '../queue/options.js';

/** Headers by their lower-case names, with `false` for those to leave out. */
export function checkedHeaders(given: HeaderValues): Record<string, string | false> {
  const headers: Record<string, string | false> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const text = String(value);
    // axios would silently drop what a header cannot carry.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -~\x80-\xff]/.test(text)) {
      throw configError(`"headers" has a character in "${name}" that a header cannot carry.`);
    }
    headers[name.toLowerCase()] = value !== null && text;
  }
  return headers;
}
