import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, request as sendRequest, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import S3rver from '@20minutes/s3rver';
import type { Body } from '../request-body.js';
import { BUCKET } from './names.js';

const CORS_RULE = `<CORSConfiguration><CORSRule>
  <AllowedOrigin>*</AllowedOrigin>
  <AllowedMethod>PUT</AllowedMethod>
  <AllowedMethod>POST</AllowedMethod>
  <AllowedHeader>*</AllowedHeader>
  <ExposeHeader>ETag</ExposeHeader>
</CORSRule></CORSConfiguration>`;

export interface StoreReply {
  status: number;
  headers: IncomingMessage['headers'];
  body: Buffer;
}

/** Serves on a free loopback port, without keeping the process alive. Returns the origin. */
export async function servePrivately(listener: RequestListener): Promise<string> {
  const server = createServer({ requestTimeout: 0 }, listener).listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** s3rver with one bucket. It checks the signature and expiry of signed URLs, and answers for CORS. */
export class Store {
  readonly #s3rver: S3rver;
  readonly #origin: Promise<string>;
  #configuring?: Promise<unknown>;

  constructor(directory: string) {
    const configureBuckets = [{ name: BUCKET, configs: [CORS_RULE] }];
    this.#s3rver = new S3rver({ directory, silent: true, vhostBuckets: false, configureBuckets });
    this.#origin = servePrivately(this.#s3rver.callback());
  }

  get uploadsPath(): string {
    return this.#s3rver.store.getResourcePath(BUCKET, undefined, 'uploads');
  }

  objectPath(key: string): string {
    return this.#s3rver.store.getResourcePath(BUCKET, key, 'object');
  }

  /** Passes a request on with its own Host header, which the signature covers. */
  async forward({ method, url: path, headers }: IncomingMessage, body: Body | Buffer[]): Promise<StoreReply> {
    await this.#ensureBucket();
    // The connection is kept open so that an early refusal does not break the sending of the body.
    const options = { method, path, headers: { ...headers, connection: 'keep-alive' }, agent: false };
    const outgoing = sendRequest(await this.#origin, options);
    const source = Readable.from(body).on('error', (error) => outgoing.destroy(error));
    source.pipe(outgoing.on('error', () => {}));
    try {
      const [reply] = (await once(outgoing, 'response')) as [IncomingMessage];
      const replyHeaders = Object.entries(reply.headers).filter(([name]) => !/^(connection|keep-alive)$/.test(name));
      return { status: reply.statusCode!, headers: Object.fromEntries(replyHeaders), body: await buffer(reply) };
    } finally {
      source.destroy();
      outgoing.destroy();
    }
  }

  /** Asked each time, because people empty the uploads folder by deleting it. */
  async #ensureBucket(): Promise<void> {
    if (!existsSync(this.#s3rver.store.getResourcePath(BUCKET, undefined, 'cors.xml'))) {
      this.#configuring ??= this.#s3rver.configureBuckets().finally(() => (this.#configuring = undefined));
    }
    await this.#configuring;
  }
}
