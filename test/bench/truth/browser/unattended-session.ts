import { createReadStream, mkdirSync, rmSync } from 'node:fs';
import type { RequestListener, ServerResponse } from 'node:http';
import { basename, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Orders, Outcome } from '../page/run-unattended.js';
import type { PageRecord } from '../run.js';
import type { Session } from './engine.js';
import { Programs } from './programs.js';
import { serveSite } from './serve-site.js';

/** A whole browser with a new profile stays busy after its first page has loaded, which would delay the upload. */
const SETTLE_MS = 5000;

/** Opens `url`, and resolves with the browser's version. */
type Start = (programs: Programs, executable: string, url: string) => Promise<string>;

function deferred<Value>() {
  let resolve!: (value: Value) => void;
  let reject!: (error: Error) => void;
  const promise = new Promise<Value>((...settle) => ([resolve, reject] = settle));
  return { promise, resolve, reject };
}

function fileRoutes(paths: string[]): Record<string, RequestListener> {
  return Object.fromEntries(
    paths.map((path): [string, RequestListener] => [
      `/files/${basename(path)}`,
      (_, response) => createReadStream(path).pipe(response),
    ]),
  );
}

/** Needs no automation protocol: the far side is `page/run-unattended.ts`, which asks the page's server what to do. */
export function unattendedSession(start: Start): Session {
  const ready = deferred<ServerResponse>();
  const record = deferred<PageRecord>();
  const failure = deferred<never>();
  let programs: Programs | undefined;

  return {
    async open({ browser, site, paths, settings, directory }) {
      const home = join(directory, 'home');
      mkdirSync(home, { mode: 0o700 });
      programs = new Programs(home, failure.reject);
      const orders: Orders = { names: paths.map((path) => basename(path)), settings };
      const url = await serveSite(site, {
        ...fileRoutes(paths),
        '/orders': (_, response) => response.end(JSON.stringify(orders)),
        '/start': (_, response) => ready.resolve(response),
        async '/outcome'(request, response) {
          const outcome = (await json(request)) as Outcome;
          response.end();
          if ('error' in outcome) failure.reject(new Error(outcome.error));
          else record.resolve(outcome.record);
        },
      });
      const opened = Promise.all([start(programs, browser.executable, `${url}?unattended`), ready.promise]);
      const [version] = await Promise.race([opened, failure.promise]);
      await sleep(SETTLE_MS);
      return version;
    },
    async measure(startAt) {
      (await ready.promise).end(JSON.stringify(startAt));
      return Promise.race([record.promise, failure.promise]);
    },
    async close() {
      if (!programs) return;
      await programs.stop();
      // The benchmark may have died, and then nobody else deletes the profile.
      rmSync(programs.home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
