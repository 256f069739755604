/** What PHP printed of an error that kept a file from being stored. It does so before any script can set a status. */
export function phpError(text: string): string | undefined {
  const plain = text.slice(0, 5000).replace(/<\/?(b|br ?\/?)>/g, '');
  const fatal = /^\s*(?:PHP )?(?:Fatal|Parse) error: +(.+)/m.exec(plain);
  const warning =
    /Warning: +(.*(?:move_uploaded_file|POST Content-Length|allowable file uploads|File upload error).*)/.exec(plain);
  const message = (fatal ?? warning)?.[1] ?? /POST Content-Length of \d+ bytes exceeds.*/.exec(plain)?.[0];
  // The rest names files on the server.
  return message?.replace(/ in (\/|[A-Z]:\\|Unknown).*/, '');
}

/** The JSON that a PHP script wrote after the warnings that it printed. */
export function jsonAfterWarnings(text: string): unknown {
  if (!/^\s*(<br ?\/?>\s*)?(<b>|PHP )?(Warning|Notice|Deprecated)\b/.test(text)) return;
  try {
    return JSON.parse(text.slice(text.search(/^[{[]/m)));
  } catch {
    // There is none.
  }
}
