import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chosenEngines, ENGINES, whyMissing, type Engine } from './browser/engines.js';

interface Step {
  name: string;
  command: string;
  /** Where a test runner leaves its counts. Other steps have none. */
  report?: string;
  settings?: Record<string, string>;
  /** Why the step cannot run on this machine. */
  obstacle?: string;
}

interface Counts {
  passed: number;
  failed: number;
}

/** The main job, the protocols, and what WebKit does in its own way. `test:browser` runs every file there. */
const WEBKIT_TESTS = [
  'buttons',
  'resume',
  'intake',
  'integrity',
  'large-files',
  'lifecycle',
  'long-list',
  'progress',
  'protocols',
  'resuming',
  'retries',
  'tus',
];
const WEBKIT_FILES = `test/**/{${WEBKIT_TESTS.join()}}.browser.test.ts`;

const reports = mkdtempSync(join(tmpdir(), 'upload-progress-reports-'));

function vitestStep(name: string, script: string): Step {
  const report = join(reports, `${name}.json`);
  const command = `npm run --silent ${script} -- --reporter=default --reporter=json --outputFile.json="${report}"`;
  return { name, command, report };
}

function browserStep(engine: Engine): Step {
  return {
    name: `Browser tests in ${engine}`,
    command: `npm run --silent test:browser${engine === 'webkit' ? ` -- --files "${WEBKIT_FILES}"` : ''}`,
    report: join(reports, `${engine}.json`),
    settings: { BROWSERS: engine },
    // In CI, or when asked for by name, a missing engine is a failure, which the runner reports.
    obstacle: process.env.CI || chosenEngines() ? undefined : whyMissing(engine),
  };
}

const steps: Step[] = [
  { name: 'Lint', command: 'npm run --silent lint' },
  { name: 'Types', command: 'npm run --silent types' },
  { name: 'Size', command: 'npm run --silent size' },
  vitestStep('Unit tests', 'test:unit'),
  ...(chosenEngines() ?? ENGINES).map(browserStep),
  vitestStep('Package', 'test:package'),
];

function run({ name, command, report, settings, obstacle }: Step): Counts {
  if (obstacle) return { passed: 0, failed: 0 };

  console.log(`\n== ${name}`);
  const { status } = spawnSync(command, {
    stdio: 'inherit',
    shell: true,
    env: { ...process.env, ...settings, TEST_COUNTS_FILE: report },
  });

  const { passed, failed } = readCounts(report);
  const broke = status !== 0 || (report !== undefined && passed === 0);
  // A step can break with no failing test, and the last line must not then say "0 failed".
  return { passed, failed: broke ? Math.max(failed, 1) : failed };
}

function readCounts(report: string | undefined): Counts {
  if (!report || !existsSync(report)) return { passed: 0, failed: 0 };
  const counts = JSON.parse(readFileSync(report, 'utf8')) as { numPassedTests: number; numFailedTests: number };
  return { passed: counts.numPassedTests, failed: counts.numFailedTests };
}

const results = steps.map((step) => ({ ...step, ...run(step) }));
rmSync(reports, { recursive: true });

const total = (key: keyof Counts) => results.reduce((sum, result) => sum + result[key], 0);
console.log();
for (const { name, failed, obstacle } of results) {
  console.log(`${name}: ${obstacle ? `skipped. ${obstacle}` : failed > 0 ? 'FAILED' : 'ok'}`);
}
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') > 0 ? 1 : 0;
