import { execFileSync } from 'node:child_process';
import type { RequestListener } from 'node:http';
import { createSecureServer, type Http2SecureServer } from 'node:http2';

/** Large enough that flow control is never what limits a request. */
const WINDOW_BYTES = 64 * 2 ** 20;

const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=127.0.0.1';
let pem: Buffer | undefined;

/** A key and its self-signed certificate, in one text. */
export function selfSigned(): Buffer {
  return (pem ??= execFileSync('openssl', request.split(' '), { stdio: ['ignore', 'pipe', 'ignore'] }));
}

export function createHttp2Server(handler: RequestListener): Http2SecureServer {
  const options = { key: selfSigned(), cert: selfSigned(), maxSessionMemory: 1000 };
  const server = createSecureServer({ ...options, settings: { initialWindowSize: WINDOW_BYTES } }, handler as never);
  return server.on('session', (session) => session.setLocalWindowSize(WINDOW_BYTES));
}
