import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildExample, serveExample, startExample } from '../package/support/example-apps.js';
import { run } from '../package/support/run.js';
import { choose, sampleFile, untilDone, visit } from '../package/support/visitor.js';

async function attach(page, { name, mimeType, buffer }) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: /^Attach( files)?$/ }).click(),
  ]);
  await chooser.setFiles({ name, mimeType, buffer });
}

const outputOf = (page) => expect.poll(() => page.locator('output').textContent());

/** Opens a page whose scripts wait, and picks a file in the plain input before letting them through. */
async function pickBeforeScripts(url, { name, mimeType, buffer }) {
  const { page } = await visit('about:blank');
  const complaints = [];
  const { promise: picked, resolve } = withResolvers();
  page.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
  await page.route('**/*.js', (route) => picked.then(() => route.continue()));
  await page.addInitScript(() => {
    window.shift = 0;
    const observer = new PerformanceObserver((list) =>
      list.getEntries().forEach(({ value }) => (window.shift += value)),
    );
    observer.observe({ type: 'layout-shift', buffered: true });
  });
  await page.goto(url, { waitUntil: 'commit' });
  await page.locator('input[type=file]').waitFor();
  if (buffer) await page.locator('input[type=file]').setInputFiles({ name, mimeType, buffer });
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  resolve();
  return { page, complaints };
}

function withResolvers() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}

function itRendersOnServer(start) {
  it('sends a file that was picked before the scripts arrived, once, and hydrates without a complaint', async () => {
    const [app, file] = [await start(), sampleFile()];
    const { page, complaints } = await pickBeforeScripts(app.origin, file);
    await untilDone(page);
    expect(app.stored()).toEqual([file.digest]);
    expect(complaints).toEqual([]);
  });

  it('shifts the layout by less than 0.01', async () => {
    const { page } = await pickBeforeScripts((await start()).origin, {});
    await page.locator('[part~=browse]').waitFor();
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    expect(await page.evaluate(() => window.shift)).toBeLessThan(0.01);
  });
}

/** What the application's type checker says once a component has a wrong option and a wrong use of an event. */
function itChecksTypes(folder, component) {
  it('holds a template to the types', async () => {
    const path = join(folder(), component);
    const wrong = readFileSync(path, 'utf8')
      .replace('endpoint=', 'protocol="nonsense" endpoint=')
      .replace('upload.name', 'upload.title');
    writeFileSync(path, wrong);
    const { message } = await run('npm run check', folder()).catch((error) => error);
    expect(message).toMatch(/nonsense/);
    expect(message).toMatch(/'title' does not exist on type 'Transfer'/);
  });
}

describe('Next.js', () => {
  let folder;
  const start = () => startExample(folder, ['node_modules/next/dist/bin/next', 'start', '--hostname', '127.0.0.1']);
  beforeAll(async () => void (folder = await buildExample('next')));

  itRendersOnServer(start);

  it('keeps an upload through an action that refuses, and clears it after one that saves', async () => {
    const app = await start();
    const { page } = await visit(`${app.origin}/post`);
    await choose(page, sampleFile());
    await page.getByText('Save').click();
    await outputOf(page).toBe('Title is missing');
    await untilDone(page);
    await page.getByLabel('Title').fill('Trip');
    await page.getByText('Save').click();
    await outputOf(page).toBe(`Saved with ${app.ids()}`);
    await page.locator('[part~=item]').waitFor({ state: 'detached' });
    expect(app.ids()).toHaveLength(1);
  });
});

describe('React with Vite', () => {
  let folder;
  beforeAll(async () => void (folder = await buildExample('react')));

  it('has a chat composer of at most 25 lines, which takes a pick, a paste and a drop', async () => {
    expect(readFileSync(join(folder, 'src/composer.tsx'), 'utf8').trim().split('\n').length).toBeLessThanOrEqual(25);
    const [app, file] = [await serveExample(folder), sampleFile()];
    const { page } = await visit(app.origin);
    await attach(page, file);
    await page.getByLabel('Message').fill('Look');
    await page.getByLabel('Message').evaluate((field) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File(['pixels'], 'shot.png'));
      field.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['words'], 'notes.txt'));
      field.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    });
    await page.getByText('notes.txt 100%').waitFor();
    await page.getByLabel('Remove notes.txt').click();
    await page.getByText('shot.png 100%').waitFor();
    await page.getByText('Send').click();
    await outputOf(page).toMatch(/^\{"text":"Look","files":\["[^"]+","[^"]+"\]\}$/);
    await page.getByText('shot.png 100%').waitFor({ state: 'detached' });
    expect(await app.stored()).toContainEqual(file.digest);
  });

  it('has a required field in react-hook-form, with a default value and a reset', async () => {
    const { page } = await visit((await serveExample(folder)).origin);
    const names = () => expect.poll(() => page.locator('[part=name]').allTextContents());
    await page.getByLabel('Remove error.log').click();
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByText('Please add a file.').waitFor();
    await choose(page, sampleFile());
    await page.getByRole('button', { name: 'Save' }).click();
    await outputOf(page).toMatch(/^\{"files":\["[^"]{3,}"\]\}$/);
    await page.getByText('Reset').click();
    await names().toEqual(['error.log']);
    await page.getByRole('button', { name: 'Save' }).click();
    await outputOf(page).toBe('{"files":["17"]}');
  });

  it('gives react-hook-form a file that was still uploading at the submit', async () => {
    const { page } = await visit((await serveExample(folder)).origin);
    const { promise: submitted, resolve } = withResolvers();
    await page.route('**/upload', (route) => submitted.then(() => route.fulfill({ json: { id: 'a1' } })));
    await choose(page, sampleFile());
    await page.getByRole('button', { name: 'Save' }).click();
    resolve();
    await outputOf(page).toBe('{"files":["17","a1"]}');
  });

  it('passes its own unit test under jsdom', async () => {
    expect(await run('npm test -- --testTimeout=120000 --expect.poll.timeout=60000', folder)).toMatch(
      /Tests +1 passed/,
    );
  });
});

describe('Vue', () => {
  let folder;
  beforeAll(async () => void (folder = await buildExample('vue')));

  it('binds v-model, and draws a view of its own', async () => {
    const [app, first, second] = [await serveExample(folder), sampleFile(), sampleFile(10)];
    const { page } = await visit(app.origin);
    await choose(page, first);
    await outputOf(page).toMatch(/^Uploaded sample.bin. The ids are \S+$/);
    await attach(page, second);
    await page.locator('section').getByText('sample.bin 100%').waitFor();
    expect(new Set(await app.stored())).toEqual(new Set([first.digest, second.digest]));
  });

  itChecksTypes(() => folder, 'src/PhotoField.vue');
});

describe('SvelteKit', () => {
  let folder;
  const start = () => startExample(folder, ['build']);
  beforeAll(async () => void (folder = await buildExample('svelte')));

  itRendersOnServer(start);

  it('hears the element, and uses a queue as a store', async () => {
    const app = await start();
    const { page } = await visit(app.origin);
    await choose(page, sampleFile());
    await outputOf(page).toBe('Uploaded sample.bin.');
    await attach(page, sampleFile(10));
    await page.locator('section').getByText('sample.bin 100%').waitFor();
    expect(app.ids()).toHaveLength(2);
  });

  itChecksTypes(() => folder, 'src/routes/PhotoField.svelte');
});
