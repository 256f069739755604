import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Build } from '../browser/builds.js';
import type { Engine } from '../browser/engines.js';
import type { Step } from './run-step.js';

const scratch = mkdtempSync(join(tmpdir(), 'upload-progress-test-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

const newReport = () => join(scratch, `${randomUUID()}.json`);
const quoted = (files: string[]) => files.map((file) => `"${file}"`).join(' ');

/** Packing runs the build, so one step gives both `dist/` and the tarball. */
export const buildStep: Step = { name: 'Build', command: `npm pack --silent --pack-destination "${scratch}"` };

export function scriptStep(name: string, script: string): Step {
  return { name, command: `npm run --silent ${script}` };
}

export function nodeStep(name: string, files: string[], settings: Step['settings'] = {}): Step[] {
  const report = newReport();
  const command = `vitest run --reporter=default --reporter=json --outputFile.json="${report}" ${quoted(files)}`;
  return files.length ? [{ name, command, report, settings: { TEST_TARBALL_FOLDER: scratch, ...settings } }] : [];
}

export function browserStep(name: string, engine: Engine, build: Build, files: string[]): Step[] {
  const report = newReport();
  const command = `web-test-runner ${quoted(files)}`;
  const settings = { BROWSERS: engine, BUILD: build, TEST_COUNTS_FILE: report };
  return files.length ? [{ name: `${name} (${engine}, ${build})`, command, report, settings }] : [];
}
