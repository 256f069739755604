/** Formats that are compressed already, so that an encoding would leave their length about the same. */
const DENSE_TYPE =
  /^(video\/|audio\/(mpeg|mp4|aac|ogg|webm|flac)|image\/(jpeg|png|gif|webp|avif|heic)|application\/(zip|zstd|x-xz|x-bzip2|x-7z-compressed|vnd\.rar))/i;
const DENSE_NAME = /\.(zip|zst|xz|bz2|7z|rar|mp[34]|m4[av]|mov|mkv|webm|jpe?g|png|webp|avif|heic)$/i;

/** What tells this version of the file from others: a strong ETag, or else a date. */
export function validatorOf({ headers }: Response): string | undefined {
  const tag = headers.get('etag');
  // A weak one says that the bytes may differ, and `If-Range` must not carry a date beside it.
  if (tag?.startsWith('W/')) return;
  if (tag?.startsWith('"')) return tag;
  const modified = headers.get('last-modified');
  // What changed in this very second may change again under the same date.
  return modified && modified !== headers.get('date') ? modified : undefined;
}

function showsEncoding({ headers }: Response): boolean {
  return (headers.get('content-encoding') ?? 'identity') !== 'identity';
}

/** The `Content-Length` of a reply that shows no encoding. */
export function declaredLength(reply: Response): number | null {
  const length = reply.headers.get('content-length') ?? '';
  return /^\d+$/.test(length) && !showsEncoding(reply) ? Number(length) : null;
}

/** Across origins the page is given `Content-Length` but not `Content-Encoding`, unless the server exposes it. */
function mayHideEncoding({ type, headers }: Response): boolean {
  const exposed = headers.get('access-control-expose-headers') ?? '';
  return type === 'cors' && !headers.has('content-encoding') && !/\*|content-encoding/i.test(exposed);
}

export function mayBeEncoded(reply: Response): boolean {
  return mayHideEncoding(reply) || showsEncoding(reply);
}

/** The size of the file in a whole reply, when `Content-Length` can be believed to be that. */
export function sizeOf(reply: Response, name: string): number | null {
  const dense = DENSE_TYPE.test(reply.headers.get('content-type') ?? '') || DENSE_NAME.test(name);
  return mayHideEncoding(reply) && !dense ? null : declaredLength(reply);
}

/** The fewest bytes that a whole reply can decode to. An encoding adds only a little to data that it cannot shrink. */
export function leastSize(reply: Response): number {
  const length = Number(reply.headers.get('content-length')) || 0;
  return mayBeEncoded(reply) ? 0.98 * length - 4096 : length;
}

/** Whether a 206 is the part from `from` up to `end` of a file of this length. Across origins `Content-Range` may be hidden. */
export function continues(reply: Response, from: number, end: number, length: number): boolean {
  if (showsEncoding(reply)) return false;
  const [, start, total] = /^bytes (\d+)-\d+\/(\d+|\*)/.exec(reply.headers.get('content-range') ?? '') ?? [];
  if (start === undefined) return declaredLength(reply) === end - from;
  return Number(start) === from && (total === '*' || Number(total) === length);
}
