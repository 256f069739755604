// Measures what the widget costs, beside bare axios and the rivals, and prints Markdown tables.
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { firstLoadBytes, type Bundle } from '../../../scripts/size/first-load.js';
import { packageSizes } from '../../../scripts/size/package-sizes.js';
import { launchChromium } from '../harness/launch.js';
import { installRivals } from '../harness/rivals.js';
import { bundle, RIVALS } from './bundles.js';
import { readOptions } from './options.js';
import { profileTable } from './profile.js';
import { sizeTable, workTables } from './report.js';
import { cutOffFor, runRounds, type Series } from './schedule.js';
import { openTrial, type Trial } from './trial.js';
import { WORKS, type Work } from './works.js';

const options = readOptions();
if (options.clients.some((client) => RIVALS.includes(client))) installRivals();

const [probe, idleWatch] = await Promise.all([bundle('page/probe'), bundle('page/idle-watch')]);
const bundles = new Map<string, Bundle>();
for (const client of options.clients) bundles.set(client, await bundle(`clients/${client}`));

const sizes: [string, number][] = [];
for (const [client, built] of options.works.includes('size') ? bundles : []) {
  if (client !== 'ours') sizes.push([client, firstLoadBytes(built)]);
  else sizes.push([client, (await packageSizes())['An app bundled by esbuild'][0]['to show the widget']]);
}

const works = Object.entries<Work>(WORKS).filter(([, { option }]) => options.works.includes(option));
const all = works.flatMap(([, work]) =>
  work.clients
    .filter((client) => bundles.has(client))
    .map((client): Series => ({ work, client, samples: [], costMs: 0 })),
);

const browser = await launchChromium();
const directory = await mkdtemp(join(tmpdir(), 'upload-progress-cost-'));
// Closing the browser ends the run with an error, and so the large file is still deleted.
process.once('SIGINT', () => void browser.close());

async function inTrial<Result>(work: Work, client: Bundle, run: (trial: Trial) => Promise<Result>): Promise<Result> {
  // Wrapped timers would slow the runs that are timed.
  const trial = await openTrial(browser, [...(work === WORKS.idle ? [idleWatch] : []), probe, client]);
  try {
    await work.prepare(trial, directory);
    return await run(trial);
  } finally {
    await trial.close();
  }
}

try {
  await runRounds(all, options.repeats, options.deadlineMs, ({ work, client }) =>
    inTrial(work, bundles.get(client)!, (trial) => work.measure(trial, cutOffFor(client))),
  );
  console.log(
    `Medians on loopback. Chromium ${browser.version()}, ${availableParallelism()} cores of ${cpus()[0]?.model}.\n`,
  );
  console.log([...workTables(all), sizeTable(sizes)].filter(Boolean).join('\n'));

  if (options.profile) {
    // Runs of their own, because profiling and unminified code would both change the figures.
    const readable = await bundle('clients/ours', false);
    for (const [name, work] of works) {
      console.log(
        await inTrial(work, readable, (trial) =>
          profileTable(`Profile of ours: ${name}`, trial, () => work.measure(trial, cutOffFor('ours'))),
        ),
      );
    }
  }
} finally {
  await browser.close();
  await rm(directory, { recursive: true });
}
