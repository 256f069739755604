import type { TransferResponse } from '../../transfer/response.js';
import { toResponse } from '../../transports/http/exchange.js';
import { parsePage } from './read-page.js';

/** What a browser does with a reply: nothing, show it as a page or by itself, or save it. `data` is for a script. */
export type ReplyKind = 'empty' | 'data' | 'page' | 'inline' | 'download';

export interface FormReply {
  response: TransferResponse & { url: string };
  redirected: boolean;
  kind: ReplyKind;
  /** Its media type, without parameters. */
  type: string;
  /** Its body, byte for byte. */
  bytes: Blob;
  /** Its markup, if it has any: a page, a fragment or a Turbo stream. */
  markup?: Document;
  statusText: string;
  /** What `fetch` gave, where that made the request. */
  original?: Response;
}

export interface ReplyHead {
  status: number;
  statusText: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  url: string;
  redirected: boolean;
}

/** What a browser shows by itself, and in which no script can run. */
const INLINE_TYPES =
  /^(text\/(plain|css|javascript)|image\/(png|jpeg|gif|webp|avif|bmp)|(audio|video)\/.*|application\/pdf)$/;
const TEXT_TYPES = /^$|^text\/|[/+](json|xml)$/;
const BYTE_ORDER_MARKS = { 'utf-8': '239,187,191', 'utf-16be': '254,255', 'utf-16le': '255,254' };

/** Of several types in one header, a browser takes the last. */
function typeOf({ headers }: ReplyHead): string {
  const types = (headers['content-type'] ?? '').replace(/"[^"]*"/g, '').split(',');
  return types.at(-1)!.split(';')[0]!.trim().toLowerCase();
}

/** A browser saves whatever has a disposition other than `inline`. */
export function isAttachment({ headers }: Pick<ReplyHead, 'headers'>): boolean {
  return /^\s*(?!inline\b)[\w-]+\s*(;|$)/i.test(headers['content-disposition'] ?? '');
}

export function charsetOf(text = ''): string | undefined {
  return /charset\s*=\s*["']?([\w-]+)/i.exec(text)?.[1];
}

export async function readReply(head: ReplyHead, bytes: Blob): Promise<FormReply> {
  const isText = TEXT_TYPES.test(typeOf(head)) && !isAttachment(head);
  return replyOf(head, bytes, isText ? decode(new Uint8Array(await bytes.arrayBuffer()), head) : '');
}

export function replyOf(head: ReplyHead, bytes: Blob, text: string): FormReply {
  const { status, statusText, headers, url, redirected } = head;
  const response = { ...toResponse(status, headers, text), url };
  const type = typeOf(head) || sniffType(text, head);
  const kind = kindOf(head, type, bytes, response);
  const markup = kind === 'page' || type === 'text/vnd.turbo-stream.html' ? parsePage(text) : undefined;
  return { response, redirected, kind, type, bytes, markup, statusText };
}

function kindOf(head: ReplyHead, type: string, bytes: Blob, { body, text }: TransferResponse): ReplyKind {
  if (head.status === 204 || head.status === 205) return 'empty';
  if (isAttachment(head)) return 'download';
  if (!bytes.size || (type === 'text/html' && !text!.trim())) return 'empty';
  if (typeof body !== 'string' || /[/+]json$/.test(type)) return 'data';
  if (type === 'text/html') return 'page';
  return INLINE_TYPES.test(type) ? 'inline' : 'download';
}

function sniffType(text: string, { headers }: ReplyHead): string {
  if (text.includes('\0')) return 'application/octet-stream';
  const mayBePage = !/nosniff/i.test(headers['x-content-type-options'] ?? '');
  return mayBePage && /^\s*<(!doctype html|html|head|body|h1|div|p)[ >]/i.test(text) ? 'text/html' : 'text/plain';
}

/** A byte order mark names the encoding, or else the header, or else a `<meta>` near the start. */
function decode(bytes: Uint8Array, { headers }: ReplyHead): string {
  const start = `${bytes.subarray(0, 3).join()},`;
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(`${mark},`))?.[0];
  const meta = /<meta[^>]+charset[^>]+/i.exec(new TextDecoder().decode(bytes.subarray(0, 1024)))?.[0];
  try {
    return new TextDecoder(marked ?? charsetOf(headers['content-type']) ?? charsetOf(meta)).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}
