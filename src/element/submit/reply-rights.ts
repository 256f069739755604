import type { TransferResponse } from '../../transfer/response.js';

// A reply that a script shows does not get its headers applied, so these functions stand in for them.

function policiesOf({ headers }: TransferResponse): string[] {
  return (headers['content-security-policy'] ?? '').split(',').filter((policy) => policy.trim());
}

/** The sources of each policy's directive of this name. */
function directives(response: TransferResponse, name: string): string[][] {
  const all = policiesOf(response).flatMap((policy) => policy.toLowerCase().split(';'));
  return all
    .map((directive) => directive.trim().split(/\s+/))
    .flatMap(([first, ...rest]) => (first === name ? [rest] : []));
}

export function hasOwnPolicy(response: TransferResponse): boolean {
  return policiesOf(response).length > 0;
}

/** Whether the reply may be shown with the origin of this window. No tag can do a sandbox's work. */
export function mayTakeOrigin(view: Window, response: TransferResponse & { url: string }): boolean {
  return new URL(response.url).origin === view.origin && !directives(response, 'sandbox').length;
}

/** Whether the reply allows the frames that the window is in. */
export function allowsFrames(view: Window, response: TransferResponse): boolean {
  const ancestors = ancestorOrigins(view);
  const lists = directives(response, 'frame-ancestors');
  const older = response.headers['x-frame-options'] ?? '';
  if (!lists.length && /deny|sameorigin/i.test(older)) lists.push(/deny/i.test(older) ? [] : ["'self'"]);
  return lists.every((sources) =>
    ancestors.every((origin) => sources.some((source) => matches(source === "'self'" ? view.origin : source, origin))),
  );
}

/** An origin that the browser keeps secret is `null`, which only `*` matches. */
function ancestorOrigins(view: Window): string[] {
  const origins: string[] = [];
  for (let frame = view; frame !== frame.parent; frame = frame.parent) {
    try {
      origins.push(frame.parent.origin);
    } catch {
      origins.push((view.location.ancestorOrigins as DOMStringList | undefined)?.[origins.length] ?? 'null');
    }
  }
  return origins;
}

function matches(source: string, origin: string): boolean {
  if (source === '*' || (source.endsWith(':') && origin.startsWith(source))) return true;
  const pattern = source
    .replace(/\/$/, '')
    .replace(/[^\w*]/g, '\\$&')
    .replaceAll('*', '[^/:]+');
  return new RegExp(`^${source.includes('://') ? '' : 'https?://'}${pattern}$`).test(origin);
}

/** The attributes of the `<meta>` tags that say what the reply's headers do. */
export function headerTags(response: TransferResponse): Record<string, string>[] {
  const { refresh, 'referrer-policy': referrer } = response.headers;
  // A tag that has one of these makes the browser complain.
  const headerOnly = /(^|;)\s*(frame-ancestors|report-uri)\b[^;]*/gi;
  const policies = policiesOf(response).map((policy) => policy.replace(headerOnly, ''));
  return [
    ...policies.map((content) => ({ 'http-equiv': 'content-security-policy', content })),
    ...(referrer?.split(',') ?? []).map((content) => ({ name: 'referrer', content: content.trim() })),
    { 'http-equiv': 'refresh', content: refresh ?? '' },
  ].filter(({ content }) => /\w/.test(content));
}
