import { classOf } from '../../platform/class-of.js';
import { configError } from '../../transfer/errors.js';
import type { HeaderValues } from '../../transfer/options/values.js';

/** Headers by their lower-case names, with `false` for those to leave out. */
export function checkedHeaders(given: HeaderValues): Record<string, string | false> {
  const headers: Record<string, string | false> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const text = value === null ? '' : headerText(name, value);
    // axios would silently drop what a header cannot carry.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -~\x80-\xff]/.test(text)) {
      throw configError(`"headers" has a character in "${name}" that a header cannot carry.`);
    }
    headers[name.toLowerCase()] = value !== null && text;
  }
  return headers;
}

function headerText(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((one) => headerText(name, one)).join(',');
  const kind = classOf(value);
  const text = kind === 'Date' ? ((value as Date).toJSON() as string | null) : String(value);
  if (text !== null && !/Function|Symbol/.test(kind) && (kind === 'String' || !text.startsWith('[object ')))
    return text;
  throw configError(`"headers" has a value of the type ${kind} in "${name}", which cannot be sent.`);
}
