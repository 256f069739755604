/** The header that each framework reads, by the name of its hidden field. Rails, Laravel and Spring share one. */
const HEADERS: Record<string, string> = {
  authenticity_token: 'x-csrf-token',
  _token: 'x-csrf-token',
  _csrf: 'x-csrf-token',
  csrfmiddlewaretoken: 'x-csrftoken',
  __RequestVerificationToken: 'requestverificationtoken',
};

const METAS = ['csrf-token', 'csrf-param', '_csrf', '_csrf_header'];

/** One selector for all, since each search walks the whole page, and there is one for every request. */
const CARRIERS = [
  ...METAS.map((name) => `meta[name=${name}]`),
  ...Object.keys(HEADERS).map((name) => `input[name=${name}]`),
].join();

/** The CSRF tokens that the page has now, as headers. They are for its own origin alone. */
export function csrfHeaders(form: HTMLFormElement | null | undefined): Record<string, string> {
  const carriers = [...(form?.querySelectorAll(CARRIERS) ?? []), ...document.querySelectorAll(CARRIERS)];
  const find = (tag: string, name: string): Element | undefined =>
    carriers.find((carrier) => carrier.localName === tag && carrier.getAttribute('name') === name);
  const meta = (name: string): string | undefined => (find('meta', name) as HTMLMetaElement | undefined)?.content;
  const field = (name: string): string | undefined => (find('input', name) as HTMLInputElement | undefined)?.value;
  const cookies = document.cookie;
  const cookie = (name: string): string | undefined => new RegExp(`(?:^|; )${name}=([^;]+)`).exec(cookies)?.[1];

  const headers: Record<string, string | undefined> = {};
  for (const [name, header] of Object.entries(HEADERS)) headers[header] ||= field(name);
  // A hidden field may be bound to its form's action, or date from before a sign-in.
  headers['x-csrf-token'] = meta('csrf-token') || headers['x-csrf-token'];
  headers['x-csrftoken'] = cookie('csrftoken') ?? headers['x-csrftoken'];
  // Laravel would prefer the page's token to its cookie, which axios sends and which is never stale.
  const isRailsOrSpring = meta('csrf-param') ?? meta('_csrf') ?? field('_csrf') ?? field('authenticity_token');
  if (cookie('XSRF-TOKEN') && !isRailsOrSpring) delete headers['x-csrf-token'];
  // Rails heeds `Accept`, and so gives its errors as JSON, only to a request that says this.
  if (meta('csrf-param')) headers['x-requested-with'] = 'XMLHttpRequest';
  if (meta('_csrf')) headers[meta('_csrf_header')?.toLowerCase() || 'x-csrf-token'] = meta('_csrf');
  return Object.fromEntries(
    Object.entries(headers).filter((entry): entry is [string, string] => /^[ -~]+$/.test(entry[1] ?? '')),
  );
}
