import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;

/**
 * Runs its arguments until its input closes, then ends its own process group, which the browser is in too. The input
 * closes however the runner ends, even by SIGKILL, when no exit handler would run.
 */
const UNTIL_INPUT_CLOSES = '"$@" & exec 3>&-; read -r _; rm -rf "$HOME"; kill -TERM 0';

/** Starts WebKitGTK's driver on this port of the loopback interface, with a display. Resolves to what ends both. */
export async function startWebKitDriver(programs: { driver: string; xvfb: string }, port: number): Promise<() => void> {
  const inputs: { destroy(): void }[] = [];
  const stop = () => inputs.forEach((input) => input.destroy());

  function start(command: string[], settings = {}) {
    const home = mkdtempSync(join(tmpdir(), 'upload-progress-webkit-'));
    const child = spawn('sh', ['-c', UNTIL_INPUT_CLOSES, 'sh', ...command], {
      detached: true,
      env: { ...process.env, ...settings, HOME: home },
      stdio: ['pipe', 'ignore', 'ignore', 'pipe'],
    });
    inputs.push(child.stdin!);
    return child.stdio[3] as Readable;
  }

  try {
    const display = await displayOf(
      start([programs.xvfb, '-displayfd', '3', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp']),
    );
    start([programs.driver, '--host=127.0.0.1', `--port=${port}`], {
      DISPLAY: display,
      GDK_BACKEND: 'x11',
      // Without a graphics card, compositing in software takes a whole core.
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    });
    await untilAnswering(`http://127.0.0.1:${port}/status`);
    return stop;
  } catch (error) {
    stop();
    throw error;
  }
}

/** Xvfb picks a free display, and writes its number once it is ready. */
async function displayOf(output: Readable): Promise<string> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const [number] = (await Promise.race([once(output, 'data', { signal }), once(output, 'end')])) as [Buffer?];
  if (!number) throw new Error('Xvfb ended before it had opened a display.');
  return `:${number.toString().trim()}`;
}

async function untilAnswering(url: string): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await fetch(url).catch(() => undefined))?.ok) {
    if (Date.now() > deadline) throw new Error(`WebKitWebDriver does not answer at ${url}.`);
    await sleep(100);
  }
}
