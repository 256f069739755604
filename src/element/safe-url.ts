/** The URL, unless following it would run code. */
export function linkUrl(url: unknown): string | undefined {
  return withScheme(url, /^(https?|blob):$/);
}

/** The URL, if a picture can be loaded from it. */
export function pictureUrl(url: unknown): string | undefined {
  return withScheme(url, /^(https?|blob|data):$/);
}

function withScheme(url: unknown, schemes: RegExp): string | undefined {
  const parsed =
    typeof url === 'string' && url && URL.canParse(url, document.baseURI) && new URL(url, document.baseURI);
  return parsed && schemes.test(parsed.protocol) ? url : undefined;
}
