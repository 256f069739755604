/** The URL that a submit posts to, unless a script cannot send it as the browser would. */
export function submitUrl(form: HTMLFormElement, submitter: HTMLElement | null): string | undefined {
  const page = form.ownerDocument;
  // Through the prototype, because a field may be named "action" or "method".
  const own = (name: string): string | null => Element.prototype.getAttribute.call(form, name);
  const setting = (name: string): string | null => submitter?.getAttribute(`form${name}`) ?? own(name);
  const target = setting('target') ?? page.querySelector('base[target]')?.getAttribute('target') ?? '';
  const charset =
    own('accept-charset')
      ?.trim()
      .split(/[\s,]+/)[0] || page.characterSet;
  const action = setting('action') || page.URL;
  const usual =
    setting('method')?.toLowerCase() === 'post' && setting('enctype')?.toLowerCase() === 'multipart/form-data';
  if (!usual || !/^(_self)?$/i.test(target) || !/^utf-?8$/i.test(charset) || !URL.canParse(action, page.baseURI))
    return;
  const { origin, href } = new URL(action, page.baseURI);
  // Another origin's reply could not be read.
  return origin === page.location.origin ? href : undefined;
}
