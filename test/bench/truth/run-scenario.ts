import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeSparseFile } from '../harness/sparse-file.js';
import type { Browser, Job } from './browser/engine.js';
import type { Site } from './browser/site.js';
import { Link } from './link/link.js';
import { Worker } from './link/worker.js';
import type { Settings } from './page/client.js';
import type { PageRecord, Run, ServerRecord } from './run.js';
import { conditionsOf, type Scenario } from './scenarios/scenario.js';

/** Lets the browser finish starting up before the clock runs. */
const LEAD_MS = 1000;
const TIME_LIMIT_MS = 180_000;

async function writeFiles(directory: string, sizes: number[]): Promise<string[]> {
  const paths = sizes.map((_, index) => join(directory, `file-${index}.bin`));
  for (const [index, path] of paths.entries()) await writeSparseFile(path, sizes[index]!);
  return paths;
}

function settingsFor({ attributes = {} }: Scenario, origin: string): Settings {
  const filled = Object.entries(attributes).map(([name, value]) => [name, value.replaceAll('{server}', origin)]);
  return { endpoint: `${origin}/upload`, attributes: Object.fromEntries(filled) };
}

/** Uploads once, with a new link, server and browser, so that no run inherits what TCP learnt in another. */
export async function runScenario(scenario: Scenario, browser: Browser, site: Site, signal: AbortSignal) {
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-truth-'));
  const link = new Link(scenario);
  const workers: Worker[] = [];
  let timer: NodeJS.Timeout | undefined;

  async function measure(paths: string[], server: Worker, page: Worker): Promise<Run & { browser: string }> {
    const origin = await server.call<string>('listen', { scenario, site });
    const settings = settingsFor(scenario, origin);
    const siteOrigin = scenario.http2 && origin;
    const version = await page.call<string>('open', { browser, site, siteOrigin, paths, settings, directory } satisfies Job);
    const startAt = Date.now() + LEAD_MS;
    const { shown, ...sent } = await Promise.race([page.call<PageRecord>('measure', startAt), link.play(startAt)]);
    const arrived = await server.call<ServerRecord>('record', startAt);
    return { trace: { ...conditionsOf(scenario), ...sent, ...arrived }, shown, browser: version };
  }

  try {
    const paths = await writeFiles(directory, scenario.files);
    signal.throwIfAborted();
    link.open();
    const server = new Worker(link.server, new URL('./server/main.ts', import.meta.url));
    const page = new Worker(link.browser, new URL('./browser/main.ts', import.meta.url));
    workers.push(server, page);
    return await new Promise<Run & { browser: string }>((resolve, reject) => {
      signal.onabort = () => reject(signal.reason);
      timer = setTimeout(() => reject(new Error(`Unfinished after ${TIME_LIMIT_MS / 1000} s.`)), TIME_LIMIT_MS);
      measure(paths, server, page).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    await Promise.all(workers.map((worker) => worker.stop()));
    link.close();
    await rm(directory, { recursive: true, force: true, maxRetries: 5 });
  }
}
