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

type Form = HTMLFormElement | null | undefined;

/** The hidden field of this name, or else the form's own that is named for CSRF. */
export function tokenField(form: Form, name?: string): HTMLInputElement | undefined {
  const candidates = [
    ...(form?.querySelectorAll<HTMLInputElement>('input[type=hidden]') ?? []),
    ...(name ? document.querySelectorAll<HTMLInputElement>('input[name]') : []),
  ];
  return candidates.find((input) => (name ? input.name === name : /csrf|xsrf/i.test(input.name)));
}

/** The CSRF tokens that the page has now, as headers. A cookie comes last, because it may be another application's. */
export function tokenHeaders(form: Form, fieldName?: string): Record<string, string> {
  const carriers = [...(form?.querySelectorAll(CARRIERS) ?? []), ...document.querySelectorAll(CARRIERS)];
  const find = (tag: string, name: string): Element | undefined =>
    carriers.find((carrier) => carrier.localName === tag && carrier.getAttribute('name') === name);
  const meta = (name: string): string | undefined => (find('meta', name) as HTMLMetaElement | undefined)?.content;
  const field = (name: string): string | undefined => (find('input', name) as HTMLInputElement | undefined)?.value;
  const cookies = document.cookie;
  const cookie = (name: string): string | undefined => new RegExp(`(?:^|; )${name}=([^;]+)`).exec(cookies)?.[1];

  const headers: Record<string, string | undefined> = {};
  for (const [name, header] of Object.entries(HEADERS)) headers[header] ||= field(name);
  const named = fieldName && tokenField(form, fieldName)?.value;
  // A hidden field may be bound to its form's action.
  headers['x-csrf-token'] = named || meta('csrf-token') || headers['x-csrf-token'];
  // With its cookie, Spring reads this header, and wants the page's masked token there.
  if (cookie('XSRF-TOKEN')) headers['x-xsrf-token'] = meta('_csrf') ?? field('_csrf');
  // For a body that has no room for the field. Flask-WTF and CodeIgniter read it.
  if (!Object.values(headers).some(Boolean)) headers['x-csrf-token'] = tokenField(form)?.value;
  // Django reads only this header, and Flask-WTF reads it first.
  if (cookie('csrftoken')) headers['x-csrftoken'] ||= headers['x-csrf-token'] || cookie('csrftoken');
  // Rails heeds `Accept`, and so gives its errors as JSON, only to a request that says this.
  if (meta('csrf-param')) headers['x-requested-with'] = 'XMLHttpRequest';
  if (meta('_csrf')) headers[meta('_csrf_header')?.toLowerCase() || 'x-csrf-token'] = meta('_csrf');
  return Object.fromEntries(
    Object.entries(headers).filter((entry): entry is [string, string] => /^[ -~]+$/.test(entry[1] ?? '')),
  );
}
