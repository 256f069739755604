import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

interface Step {
  name: string;
  command: string;
  /** Where a test runner leaves its counts. Other steps have none. */
  report?: string;
}

interface Counts {
  passed: number;
  failed: number;
}

const reports = mkdtempSync(join(tmpdir(), 'upload-progress-reports-'));

function vitestStep(name: string, script: string): Step {
  const report = join(reports, `${name}.json`);
  const command = `npm run --silent ${script} -- --reporter=default --reporter=json --outputFile.json="${report}"`;
  return { name, command, report };
}

const steps: Step[] = [
  { name: 'Lint', command: 'npm run --silent lint' },
  { name: 'Types', command: 'npm run --silent types' },
  { name: 'Size', command: 'npm run --silent size' },
  vitestStep('Unit tests', 'test:unit'),
  { name: 'Browser tests', command: 'npm run --silent test:browser', report: join(reports, 'browser.json') },
  vitestStep('Package', 'test:package'),
];

function run({ name, command, report }: Step): Counts {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(command, {
    stdio: 'inherit',
    shell: true,
    env: { ...process.env, TEST_COUNTS_FILE: report },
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

const results = steps.map((step) => ({ name: step.name, ...run(step) }));
rmSync(reports, { recursive: true });

const total = (key: keyof Counts) => results.reduce((sum, result) => sum + result[key], 0);
console.log();
for (const { name, failed } of results) console.log(`${name}: ${failed > 0 ? 'FAILED' : 'ok'}`);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') > 0 ? 1 : 0;
