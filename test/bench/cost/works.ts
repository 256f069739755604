import { join } from 'node:path';
import { writeSparseFile } from '../harness/sparse-file.js';
import { existsSync } from 'node:fs';
import { CLIENTS } from './bundles.js';
import { FILES_PAST_LIMIT, measureAdding, measureGiving, measureIdle, measureRefusal, measureUpload, type Sample } from './measure.js';
import type { Trial } from './trial.js';

const SMALL_FILE_BYTES = 2000;
const LARGE_FILE_BYTES = 1e9;
const LISTINGS_PER_FILE = 10;

export interface Work {
  /** Its name for `--work`. */
  option: string;
  clients: string[];
  prepare(trial: Trial, directory: string): Promise<unknown>;
  measure(trial: Trial, cutOffMs: number): Promise<Sample>;
}

const smallFiles =
  (count: number) =>
  ({ page }: Trial) =>
    page.evaluate(([count, bytes]) => window.probe.makeFiles(count, bytes), [count, SMALL_FILE_BYTES]);

/** Making 100,000 files takes Chromium far longer than adding them, so each is listed several times. */
const repeatedFiles = (count: number) => async (trial: Trial) => {
  await smallFiles(count / LISTINGS_PER_FILE)(trial);
  await trial.page.evaluate((times) => window.probe.repeatFiles(times), LISTINGS_PER_FILE);
};

const uploadSmall = (option: string, files: number): Work => ({
  option,
  clients: CLIENTS,
  prepare: smallFiles(files),
  measure: (trial, cutOffMs) => measureUpload(trial, { files, bytes: files * SMALL_FILE_BYTES }, cutOffMs),
});

const giveSmall = (how: 'drop' | 'pick'): Work => ({
  option: 'give',
  clients: ['ours'],
  prepare: smallFiles(10_000),
  measure: (trial) => measureGiving(trial, how),
});

export const WORKS = {
  thousand: uploadSmall('1k', 1000),
  tenThousand: uploadSmall('10k', 10_000),
  drop: giveSmall('drop'),
  pick: giveSmall('pick'),
  addFew: { option: 'add', clients: ['ours'], prepare: repeatedFiles(10_000), measure: measureAdding },
  addMany: { option: 'add', clients: ['ours'], prepare: repeatedFiles(100_000), measure: measureAdding },
  refusal: { option: 'limit', clients: ['ours'], prepare: smallFiles(FILES_PAST_LIMIT), measure: measureRefusal },
  gigabyte: {
    option: '1gb',
    clients: CLIENTS,
    async prepare({ page }, directory) {
      const path = join(directory, 'large.bin');
      if (!existsSync(path)) await writeSparseFile(path, LARGE_FILE_BYTES);
      await page.setInputFiles('#picker', path);
      await page.evaluate(() => window.probe.takePickedFiles());
    },
    measure: (trial, cutOffMs) => measureUpload(trial, { files: 1, bytes: LARGE_FILE_BYTES }, cutOffMs),
  },
  idle: {
    option: 'idle',
    clients: CLIENTS.filter((client) => client !== 'axios'),
    prepare: smallFiles(1),
    measure: measureIdle,
  },
} satisfies Record<string, Work>;
