import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Trial } from './trial.js';

export const QUEUE_LIMIT = 200_000;
export const FILES_PAST_LIMIT = 1000;
export const IDLE_SETTLE_MS = 1500;
export const IDLE_WATCH_MS = 1000;
const FROZEN_AFTER_MS = 1500;

/** What one run found. Each kind of work fills in its own figures. */
export interface Sample {
  durationMs?: number;
  cutOff?: boolean;
  files?: number;
  longestTaskMs?: number;
  nodes?: number;
  heapBytes?: number;
  busyShare?: number;
  frames?: number;
  timers?: number;
  animations?: number;
  held?: number;
  message?: string;
}

function within<Value>(limitMs: number, work: Promise<Value>): Promise<Value | undefined> {
  return Promise.race([work, sleep(limitMs, undefined, { ref: false })]);
}

export async function measureUpload(
  trial: Trial,
  expected: { files: number; bytes: number },
  cutOffMs: number,
): Promise<Sample> {
  const { page, received } = trial;
  const heapBefore = await trial.heapBytes();
  const busyBeforeMs = await trial.busyMs();
  const durationMs = await within(
    cutOffMs,
    page.evaluate(() => window.probe.upload()),
  );
  if (durationMs === undefined) {
    // The count is the server's, because the page may be too busy to answer.
    const { files } = received;
    return {
      cutOff: true,
      files,
      ...(await within(
        FROZEN_AFTER_MS,
        page.evaluate(() => window.probe.read()),
      )),
    };
  }

  const busyShare = Math.min(1, ((await trial.busyMs()) - busyBeforeMs) / durationMs);
  assert.equal(received.files, expected.files, 'The server did not get each file once.');
  assert.ok(received.bytes >= expected.bytes, 'The server did not get every byte.');
  const seen = await page.evaluate(() => window.probe.read());
  return { durationMs, busyShare, ...seen, heapBytes: (await trial.heapBytes()) - heapBefore };
}

export async function measureAdding(trial: Trial): Promise<Sample> {
  const heapBefore = await trial.heapBytes();
  const durationMs = await trial.page.evaluate(() => window.probe.add());
  const seen = await trial.page.evaluate(() => window.probe.read());
  return { durationMs, ...seen, heapBytes: (await trial.heapBytes()) - heapBefore };
}

export async function measureGiving({ page }: Trial, how: 'drop' | 'pick'): Promise<Sample> {
  const durationMs = await page.evaluate((how) => window.probe[how](), how);
  return { durationMs, ...(await page.evaluate(() => window.probe.read())) };
}

export function measureRefusal({ page }: Trial): Promise<Sample> {
  return page.evaluate((limit) => window.probe.overfill(limit), QUEUE_LIMIT);
}

export async function measureIdle({ page }: Trial): Promise<Sample> {
  await page.evaluate(() => window.probe.upload());
  await sleep(IDLE_SETTLE_MS);
  return page.evaluate((durationMs) => window.watchIdle(durationMs), IDLE_WATCH_MS);
}
