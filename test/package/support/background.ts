import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { choose, untilDone, type sampleFile } from './visitor.js';

/** Uploads a file on a page with `background`, where only the worker can deliver it. */
export async function uploadByWorker(page: Page, file: ReturnType<typeof sampleFile>): Promise<void> {
  const complaints: string[] = [];
  page.on('console', (message) => message.text().includes('"background"') && complaints.push(message.text()));
  await page.locator('[part~=browse]').waitFor();
  await page.evaluate('XMLHttpRequest.prototype.send = () => { throw new Error("The page sent it itself."); }; 0');
  await choose(page, file);
  await untilDone(page);
  expect(complaints).toEqual([]);
}
