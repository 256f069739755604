/** The header that each framework reads, by the name of its hidden field. Rails, Laravel and Spring share one. */
const HEADERS: Record<string, string> = {
  authenticity_token: 'x-csrf-token',
  _token: 'x-csrf-token',
  _csrf: 'x-csrf-token',
  csrfmiddlewaretoken: 'x-csrftoken',
  __RequestVerificationToken: 'requestverificationtoken',
};

/** The CSRF tokens that the page has now, as headers. They are for its own origin alone. */
export function csrfHeaders(form: HTMLFormElement | null | undefined): Record<string, string> {
  const find = (root: ParentNode | null | undefined, selector: string): HTMLInputElement & HTMLMetaElement =>
    root?.querySelector(selector) as never;
  const meta = (name: string): string | undefined => find(document, `meta[name=${name}]`)?.content;
  const cookie = (name: string): string | undefined => new RegExp(`(?:^|; )${name}=([^;]+)`).exec(document.cookie)?.[1];
  const headers: Record<string, string | undefined> = {};
  for (const [name, header] of Object.entries(HEADERS)) {
    headers[header] ||= (find(form, `input[name=${name}]`) ?? find(document, `input[name=${name}]`))?.value;
  }
  // A hidden field may be bound to its form's action, or date from before a sign-in.
  headers['x-csrf-token'] = meta('csrf-token') || headers['x-csrf-token'];
  headers['x-csrftoken'] = cookie('csrftoken') ?? headers['x-csrftoken'];
  // Laravel would prefer the page's token to its cookie, which axios sends and which is never stale.
  if (cookie('XSRF-TOKEN') && !meta('csrf-param') && !find(document, '[name=_csrf],[name=authenticity_token]'))
    delete headers['x-csrf-token'];
  // Rails heeds `Accept`, and so gives its errors as JSON, only to a request that says this.
  if (meta('csrf-param')) headers['x-requested-with'] = 'XMLHttpRequest';
  if (meta('_csrf')) headers[meta('_csrf_header')?.toLowerCase() || 'x-csrf-token'] = meta('_csrf');
  return Object.fromEntries(
    Object.entries(headers).filter((entry): entry is [string, string] => /^[ -~]+$/.test(entry[1] ?? '')),
  );
}
