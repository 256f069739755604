/** Keeps a name from being a path, and from holding control characters. */
function safe(name = ''): string | undefined {
  return (
    name
      .replace(/^.*[/\\]/s, '')
      .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '')
      .replace(/^[.\s]+$/, '')
      .trim() || undefined
  );
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

export function nameFromUrl(url: string): string | undefined {
  const last = /^(?!data:)[^?#]*?([^/?#]*)(?:[?#]|$)/.exec(url)?.[1] ?? '';
  return safe(decoded(last) ?? last);
}

/** The name in a `Content-Disposition` header (RFC 6266). `filename*` comes before `filename`. */
export function nameFromDisposition(header = ''): string | undefined {
  const parameters: Record<string, string> = {};
  for (const [, name, quoted, bare] of header.matchAll(/(?:^|;)\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/g)) {
    parameters[name!.toLowerCase()] ??= quoted?.replace(/\\(["\\])/g, '$1') ?? bare!.trim();
  }
  const [, charset = '', encoded] = /^([\w-]+)'[\w-]*'(.*)/.exec(parameters['filename*'] ?? '') ?? [];
  const latin1 = (text: string): string =>
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const extended = encoded && (/^utf-?8$/i.test(charset) ? decoded(encoded) : latin1(encoded));
  const plain = parameters.filename;
  // Many servers put UTF-8 bytes straight into the header, which the browser reads as Latin-1.
  const repaired = plain && decoded(plain.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  return safe(extended) ?? safe(repaired ?? plain);
}
