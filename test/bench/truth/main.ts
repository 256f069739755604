import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from './browser/engine.js';
import { findBrowser } from './browser/find-browser.js';
import { buildSite, type Site } from './browser/site.js';
import { Link } from './link/link.js';
import { requireTools, UnsupportedError } from './link/requirements.js';
import { readOptions } from './options.js';
import { figuresOf } from './report/figures.js';
import { loadResults, saveResult } from './report/results.js';
import { formatTables } from './report/tables.js';
import { runScenario } from './run-scenario.js';
import type { Scenario } from './scenarios/scenario.js';

type Options = ReturnType<typeof readOptions>;

const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => interruption.abort(new Error('Interrupted.')));
}

function checkMachine(): void {
  requireTools();
  const link = new Link({ link: [[0, 8]], queueBytes: 100_000, files: [] });
  try {
    link.open();
  } finally {
    link.close();
  }
}

async function measure(
  scenario: Scenario,
  client: string,
  browser: Browser,
  site: Site,
  options: Options,
): Promise<void> {
  const attributes = { ...scenario.attributes, ...options.attributes };
  const run = await runScenario({ ...scenario, attributes }, browser, site, interruption.signal);
  const variant = client === 'ours' && options.attributes ? JSON.stringify(options.attributes) : undefined;
  const measuredAt = new Date().toISOString();
  saveResult(browser.engine, { scenario: scenario.name, client, variant, measuredAt, figures: figuresOf(run), ...run });

  // axios is the nearest to a bare request: it neither polls nor renders.
  const recorded = options.clients.includes('axios') ? 'axios' : options.clients[0];
  if (options.recordDirectory && client === recorded) {
    mkdirSync(options.recordDirectory, { recursive: true });
    writeFileSync(join(options.recordDirectory, `${scenario.name}.json`), `${JSON.stringify(run.trace)}\n`);
  }
}

function report({ scenarios, clients, engine }: Options): void {
  const saved = loadResults(engine);
  const results = scenarios.flatMap(({ name }) =>
    clients.flatMap((client) => saved.filter((result) => result.scenario === name && result.client === client)),
  );
  // A run that failed must not show the figures of an earlier one.
  const fresh = results.filter(({ measuredAt }) => Date.parse(measuredAt) >= performance.timeOrigin);
  if (fresh.length) console.log(formatTables(fresh));
}

async function main(): Promise<void> {
  const options = readOptions();
  checkMachine();
  const browser = await findBrowser(options.engine);
  const sites = new Map<string, Site>();
  for (const client of options.clients) sites.set(client, await buildSite(client));

  for (const scenario of options.scenarios) {
    for (const [client, site] of sites) {
      if (client !== 'ours' && (scenario.attributes?.protocol ?? scenario.http2)) continue;
      if (scenario.http2 && browser.engine !== 'chromium') continue;
      console.error(`${scenario.name}: ${client} in ${browser.engine}`);
      try {
        await measure(scenario, client, browser, site, options);
      } catch (error) {
        interruption.signal.throwIfAborted();
        const skipped = error instanceof UnsupportedError;
        console.error(`  ${skipped ? 'Skipped' : 'Failed'}: ${(error as Error).message}`);
        if (!skipped) process.exitCode = 1;
      }
    }
  }
  report(options);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = interruption.signal.aborted ? 130 : 1;
});
