import type { IncomingMessage, ServerResponse } from 'node:http';

/** Allows whatever the calling page asks for, cookies included. */
export function allowCrossOrigin({ headers }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('access-control-allow-origin', headers.origin ?? '*');
  response.setHeader('access-control-allow-credentials', 'true');
  response.setHeader('access-control-allow-methods', headers['access-control-request-method'] ?? '');
  response.setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? '');
  response.setHeader(
    'access-control-expose-headers',
    'Retry-After, Location, ETag, Range, Upload-Offset, Accept-Encoding',
  );
}
