import { createHash, randomBytes } from 'node:crypto';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';
import { startUploadServer, type UploadServer } from '../../support/server/upload-server.js';

/** Browsers count loopback addresses as secure, but not a name that leads to one. */
const PLAIN_HOST = 'plain.test';
export const insecure = (url: string) => url.replace('127.0.0.1', PLAIN_HOST);

let browser: Browser;

beforeAll(async () => {
  const { executablePath, args } = await chromiumOptions();
  const loopbackOnly = [`--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`, '--no-proxy-server'];
  browser = await chromium.launch({ executablePath, args: [...args, ...loopbackOnly] });
});

afterAll(() => browser?.close());

/** Opens a page in a new profile. An uncaught error or a missing script fails the test. */
export async function visit(url: string) {
  const page = await browser.newPage();
  const scripts: string[] = [];
  const problems: string[] = [];
  let loads = 0;
  page.setDefaultTimeout(60_000);
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('load', () => loads++);
  page.on('response', (response) => {
    if (response.request().resourceType() !== 'script') return;
    scripts.push(response.url());
    if (response.status() >= 400) problems.push(`${response.status()} for ${response.url()}`);
  });
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return { page, scripts, loads: () => loads };
}

export async function startReceiver(): Promise<UploadServer> {
  const server = await startUploadServer();
  onTestFinished(server.close);
  return server;
}

export function sampleFile(size = 300_000) {
  const buffer = randomBytes(size);
  const digest = { size, sha256: createHash('sha256').update(buffer).digest('hex') };
  return { name: 'sample.bin', mimeType: 'application/octet-stream', buffer, digest };
}

/** Chooses a file as a person does. */
export async function choose(page: Page, { name, mimeType, buffer }: ReturnType<typeof sampleFile>) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.locator('[part~=browse]').click()]);
  await chooser.setFiles({ name, mimeType, buffer });
}

/** Waits until the page's one row has ended, which must be in success, and returns its status text. */
export async function untilDone(page: Page): Promise<string> {
  const row = page.locator('[part~=item]:is([part~=done], [part~=failed])');
  expect(await row.getAttribute('part'), await row.innerText()).toContain('done');
  return row.locator('[part=status]').innerText();
}

/** The size and checksum of each file on the server's disk. */
export async function storedFiles(server: UploadServer) {
  return Promise.all((await server.names()).map(server.stored));
}
