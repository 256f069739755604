import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';

export interface Step {
  name: string;
  command: string;
  /** Where a test runner leaves its counts. Other steps have none. */
  report?: string;
  settings?: Record<string, string>;
}

export interface Result {
  name: string;
  passed: number;
  failed: number;
  seconds: number;
}

/** A step in the background gives way to the others, and prints only once it has ended, so that outputs do not mix. */
export async function runStep({ name, command, report, settings }: Step, { background = false } = {}): Promise<Result> {
  const startMs = performance.now();
  if (!background) console.log(`\n== ${name}`);
  const output = background ? 'pipe' : 'inherit';
  const child = spawn(command, {
    shell: true,
    stdio: ['ignore', output, output],
    env: { ...process.env, ...settings },
  });
  if (background && child.pid) giveWay(child.pid);

  const printed: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (text: Buffer) => printed.push(text));
  const [status] = (await once(child, 'close')) as [number | null];
  if (background)
    console.log(`\n== ${name}, in the background\n${Buffer.concat(printed).toString()}== End of ${name}\n`);

  const { passed, failed } = readCounts(report);
  const broke = status !== 0 || (report !== undefined && passed === 0);
  // A step can break with no failing test, and the last line must not then say "0 failed".
  return { name, passed, failed: broke ? Math.max(failed, 1) : failed, seconds: (performance.now() - startMs) / 1000 };
}

function giveWay(pid: number): void {
  try {
    setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The whole run already has a lower priority, and only root may raise one.
  }
}

function readCounts(report: string | undefined): Pick<Result, 'passed' | 'failed'> {
  if (!report || !existsSync(report)) return { passed: 0, failed: 0 };
  const counts = JSON.parse(readFileSync(report, 'utf8')) as { numPassedTests: number; numFailedTests: number };
  return { passed: counts.numPassedTests, failed: counts.numFailedTests };
}
