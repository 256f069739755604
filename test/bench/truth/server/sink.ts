import type { IncomingMessage, RequestListener } from 'node:http';
import { allowCrossOrigin } from '../../../support/server/cors.js';
import type { Scenario } from '../scenarios/scenario.js';
import type { ArrivalLog } from './arrival-log.js';
import { ProgressBoard } from './progress-board.js';

const MOST_HEAD_BYTES = 4096;

/** Files are named by their index, which is looked for in the URL and then at the head of a multipart body. */
function attributeBody(request: IncomingMessage, log: ArrivalLog): void {
  let head = request.url!;
  let index: string | undefined;
  let unattributed = 0;
  request.on('data', (chunk: Buffer) => {
    unattributed += chunk.length;
    if (index === undefined && head.length < MOST_HEAD_BYTES) {
      head += chunk.toString('latin1', 0, MOST_HEAD_BYTES);
      index = /file-(\d+)\.bin/.exec(head)?.[1];
    }
    if (index === undefined) return;
    log.attribute(Number(index), unattributed);
    unattributed = 0;
  });
}

/** Reads bodies as fast as they come and discards them, so that the link is the only limit. */
export function createSink({ serverMs = 0 }: Scenario, log: ArrivalLog): RequestListener {
  const board = new ProgressBoard();

  return (request, response) => {
    allowCrossOrigin(request, response);
    if (request.method === 'OPTIONS') return response.writeHead(204, { 'access-control-max-age': 600 }).end();
    if (request.method === 'HEAD') return response.writeHead(405).end();
    if (request.method === 'GET') return board.answer(request, response);

    let received = 0;
    request.on('data', ({ length }: Buffer) => {
      log.add(length);
      board.update(request, (received += length));
    });
    attributeBody(request, log);
    request.on('end', () => {
      setTimeout(() => response.writeHead(200, { 'content-type': 'application/json' }).end('{}'), serverMs);
    });
  };
}
