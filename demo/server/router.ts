import type { IncomingMessage, ServerResponse } from 'node:http';
import { Problem } from './problem.js';
import { sendProblem } from './reply.js';

export type Middleware = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

/** Handlers by path, then by method. A `*` in a path stands for any one segment. */
export type Routes = Record<`/${string}`, Record<string, Handler>>;

export function createRouter(routes: Routes): Middleware {
  const table = Object.entries(routes).map(([pattern, methods]) => ({ pattern: pattern.split('/'), methods }));

  return (request, response, next) => {
    const path = (request.url ?? '').replace(/\?.*/, '');
    const methods = table.find(({ pattern }) => matches(pattern, path.split('/')))?.methods;
    if (!methods && next) return next();

    const dispatch = async (): Promise<void> => {
      if (!methods) throw new Problem(404, `There is nothing at ${path}.`);
      const handler = methods[request.method ?? ''];
      const allow = Object.keys(methods).join(', ');
      if (!handler) throw new Problem(405, `${path} takes only ${allow}.`, { allow });
      await handler(request, response);
    };
    dispatch().catch((error: unknown) => refuse(request, response, error));
  };
}

function matches(pattern: string[], segments: string[]): boolean {
  return pattern.length === segments.length && pattern.every((part, at) => part === '*' || part === segments[at]);
}

function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.destroyed || response.socket?.destroyed || response.headersSent) {
    response.destroy();
    return;
  }
  sendProblem(response, toProblem(error));
  // Browsers read the reply only once the body is sent. Closing instead would show them a network fault.
  request.resume();
}

function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if ((error as NodeJS.ErrnoException).code === 'ENOSPC') return new Problem(507, 'The server’s disk is full.');
  console.error(error);
  return new Problem(500, 'The server could not handle the request.');
}
