import type { TransferResponse } from '../../transfer/response.js';
import { jsonAfterWarnings, phpError } from './php-output.js';

const LONGEST_MESSAGE = 300;
/** The members that hold a reason, the most telling first. */
const REASON_KEYS = [
  'errors',
  'detail',
  'message',
  'msg',
  'defaultmessage',
  'errormessage',
  'error_description',
  'error',
  'reason',
  'info',
  'title',
];
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", '#039': "'" };

function decodeEntities(text: string): string {
  return text.replace(/&(#?\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity);
}

/** The text of each such element of a storage service's XML. A Worker has no DOMParser. */
export function xmlTexts(xml: string, tag: string): string[] {
  return [...xml.matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, 'g'))].map(([, text]) => decodeEntities(text!));
}

function reasonsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return value.trim() ? [value.trim()] : [];
  if (!value || typeof value !== 'object' || depth > 5) return [];
  if (Array.isArray(value)) return value.flatMap((item) => reasonsIn(item, depth + 1));
  const members = new Map(Object.entries(value).map(([key, member]) => [key.toLowerCase(), member as unknown]));
  // A form may have a field called "title" or "message".
  const byField = [...members.values()].every(Array.isArray) && !members.has('errors') && !members.has('detail');
  for (const key of byField ? [] : REASON_KEYS) {
    const reasons = reasonsIn(members.get(key), depth + 1);
    // Codes and field names say less than the message beside them.
    if (key === 'errors' && members.get('message') && reasons.every((reason) => /^[\w.-]+$/.test(reason))) continue;
    const field = (members.get('loc') as unknown[] | undefined)?.at?.(-1);
    if (reasons.length) return typeof field === 'string' ? reasons.map((reason) => `${field}: ${reason}`) : reasons;
  }
  // At the top, a lone string may be anything, such as a time or a path.
  const fields = Object.entries(value).filter(
    ([key, member]) => !/trace|stack/i.test(key) && (depth || typeof member === 'object'),
  );
  return fields.flatMap(([field, member]) => reasonsIn(member, depth + 1).map((reason) => withField(field, reason)));
}

/** Rails leaves the field out of its sentences, as in "is too large". */
function withField(field: string, reason: string): string {
  if (!/^\p{Ll}/u.test(reason) || !reason.includes(' ') || /^(base|non_field_errors|files|message)$/.test(field))
    return reason;
  const words = field.replaceAll('_', ' ');
  return reason.startsWith(field) ? reason : `${words.charAt(0).toUpperCase()}${words.slice(1)} ${reason}`;
}

/** The server's own words, from JSON, a storage service's XML, PHP's error or short text. Never markup. */
export function serverMessage({ body: given, headers }: TransferResponse): string | undefined {
  const body = typeof given === 'string' && !phpError(given) ? (jsonAfterWarnings(given) ?? given) : given;
  let message;
  if (typeof body !== 'string') {
    const reasons = [...new Set(reasonsIn(body))];
    message = reasons
      .map((reason, index) => (index < reasons.length - 1 && !/[.!?。]$/.test(reason) ? `${reason};` : reason))
      .join(' ');
  } else if (body.includes('<Error>')) {
    // Azure adds lines with a request id and a time.
    message = xmlTexts(body, 'Message')[0]?.split('\n')[0] || xmlTexts(body, 'Code')[0];
  } else {
    // PHP, Express and Django label a plain sentence as HTML too, so the text decides.
    const markup = /plain/i.test(headers['content-type'] ?? '') ? /^\s*<(!doctype|html|\?xml)/i : /<[a-z!?/]/i;
    const fromPhp = phpError(body);
    message = fromPhp
      ? decodeEntities(fromPhp)
      : body.trim().length > LONGEST_MESSAGE || markup.test(body)
        ? ''
        : body.trim();
  }
  if (!message) return;
  return message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
}
