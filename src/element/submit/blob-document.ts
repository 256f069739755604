// In Chromium, a document that a `javascript:` URL has made cannot read any file that is picked or dropped in it, if one was
// in the document before. There a real navigation comes first, to a blob that makes no request. A blob's page may
// not take an `http:` address, until `document.open()` is called on it from a frame that has one.

/** A frame that takes longer than this is blocked, or has no page. */
const PATIENCE_MS = 5000;
/** What a frame shows, and does not download. */
const SHOWN_TYPES = /^(text\/(html|css|plain|javascript)|application\/(x-)?javascript|image\/)/;

export function needsRealNavigation({ navigator }: Window): boolean {
  return /Chrom(e|ium)\//.test(navigator.userAgent);
}

/** A URL of the page's origin that may be loaded in a frame. A script or a style sheet will be in the cache, and does nothing there. */
export async function findFrameUrl(view: Window): Promise<string | undefined> {
  const assets = view.document.querySelectorAll<HTMLScriptElement & HTMLLinkElement>(
    'script[src], link[rel~=stylesheet]',
  );
  const own = [...assets].map(({ src, href }) => src || href).filter((url) => url.startsWith(`${view.origin}/`));
  for (const url of [...own.slice(0, 1), `${view.origin}/favicon.ico`]) if (await canFrame(view, url)) return url;
}

async function canFrame(view: Window, url: string): Promise<boolean> {
  const response = await fetch(url, { cache: 'force-cache' }).catch(() => undefined);
  if (!SHOWN_TYPES.test(response?.headers.get('content-type') ?? '')) return false;
  const frame = Object.assign(view.document.createElement('iframe'), { hidden: true, src: url });
  await new Promise((resolve) => {
    frame.onload = resolve;
    setTimeout(resolve, PATIENCE_MS);
    view.document.documentElement.append(frame);
  });
  const isOwn = frame.contentDocument?.URL.startsWith(view.origin) ?? false;
  frame.remove();
  return isOwn;
}

/** Navigates to a new document that has this markup and this address. */
export function navigateByBlob(view: Window, markup: string, url: string, frameUrl: string): void {
  const json = JSON.stringify({ markup, url, frameUrl }).replaceAll('<', '\\u003c');
  // A timer calls a bound function in that function's own realm, whose address the document then takes. The
  // markup is not written into that document, which would call itself complete before its deferred scripts have run.
  const script = `{
    const { markup, url, frameUrl } = ${json};
    const frame = Object.assign(document.createElement('iframe'), { hidden: true, src: frameUrl });
    frame.onload = () => {
      setTimeout(frame.contentWindow.Document.prototype.open.bind(document));
      setTimeout(() => {
        history.replaceState(null, '', url);
        document.close();
        window.markup = markup;
        location.replace('javascript:markup');
      });
    };
    document.documentElement.append(frame);
  }`;
  const { colorScheme } = view.getComputedStyle(view.document.documentElement);
  const page = `<!doctype html><meta name="color-scheme" content="${colorScheme}"><script>${script}</script>`;
  view.location.assign(URL.createObjectURL(new Blob([page], { type: 'text/html;charset=utf-8' })));
}
