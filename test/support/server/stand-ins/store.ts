import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

/** A request that has arrived whole. */
export interface Call {
  method: string;
  url: URL;
  headers: IncomingMessage['headers'];
  body: Buffer;
  form(): Promise<FormData>;
}

export type Answer = [status: number, body?: string | object, headers?: Record<string, string>];
/** Finished files, by the reference that the protocol gives the client. */
export type Store = Map<string, Buffer>;
export type StandIn = (store: Store) => (call: Call) => Answer | Promise<Answer>;

export const hash = (algorithm: string, bytes: Buffer, encoding: 'hex' | 'base64') =>
  createHash(algorithm).update(bytes).digest(encoding);

export const bytesOf = async (file) => Buffer.from(await file.arrayBuffer());

export async function serve(handler: ReturnType<StandIn>, request: IncomingMessage, response: ServerResponse) {
  const body = await request.toArray().then(Buffer.concat, () => undefined);
  if (!body) return;
  const { method, headers } = request;
  const form = () => new Response(body, { headers: { 'content-type': headers['content-type'] } }).formData();
  const url = new URL(request.url, `http://${headers.host}`);
  const [status, content = '', own] = await handler({ method, url, headers, body, form });
  const json = typeof content === 'object';
  response.writeHead(status, { 'content-type': json ? 'application/json' : 'text/plain', ...own });
  response.end(json ? JSON.stringify(content) : content);
}
