import { STATUS_CODES, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import type { Problem } from './problem.js';

export function sendJson(
  response: ServerResponse,
  status: number,
  value: unknown,
  headers: OutgoingHttpHeaders = {},
): void {
  const body = JSON.stringify(value);
  response.writeHead(status, {
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
    'cache-control': 'no-store',
    ...headers,
  });
  response.end(body);
}

export function sendProblem(response: ServerResponse, { status, message, headers }: Problem): void {
  const problem = { title: STATUS_CODES[status], status, detail: message };
  sendJson(response, status, problem, { 'content-type': 'application/problem+json', ...headers });
}
