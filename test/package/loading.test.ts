import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { gzippedBytes } from '../../scripts/size/first-load.js';
import { SIZE_LIMITS, STATIC_LIMITS } from '../../scripts/size/package-sizes.js';
import { listen } from '../support/server/listen.js';
import { plainPage } from './support/journeys.js';
import { run } from './support/run.js';
import { choose, sampleFile, startReceiver, storedFiles, untilDone, visit } from './support/visitor.js';

const app = inject('app');
const bundles: Record<string, Record<string, Uint8Array>> = {};
let chunks: Record<string, Uint8Array>;

beforeAll(async () => {
  for (const entry of ['upload-progress', 'upload-progress/static']) {
    const stdin = { contents: `import '${entry}';`, resolveDir: app };
    const options = { bundle: true, splitting: true, minify: true, format: 'esm', write: false } as const;
    const { outputFiles, warnings } = await build({ stdin, outdir: 'out', ...options });
    expect(warnings).toEqual([]);
    bundles[entry] = Object.fromEntries(outputFiles.map(({ path, contents }) => [`/${basename(path)}`, contents]));
  }
});

/** Opens the installed package as esbuild bundles it. While `host.broken`, every chunk's connection is cut. */
async function openApp(attributes = '', entry = 'upload-progress', content = '') {
  chunks = bundles[entry];
  const receiver = await startReceiver();
  const markup = `<div style="height: 20em"></div><upload-progress endpoint="${receiver.origin}/upload" ${attributes}>${content}`;
  const html = plainPage('/stdin.js', markup)['/index.html'];
  const host = { broken: false, served: [] as string[], refused: [] as string[] };
  const { origin, close } = await listen(({ url, socket }, response) => {
    if (!chunks[url]) return void response.writeHead(200, { 'content-type': 'text/html' }).end(html);
    host[host.broken ? 'refused' : 'served'].push(url);
    if (host.broken) socket.destroy();
    else response.writeHead(200, { 'content-type': 'text/javascript' }).end(chunks[url]);
  });
  onTestFinished(close);
  const { page } = await visit(origin);
  await page.locator('[part~=browse]').waitFor();
  return { page, host, receiver, element: page.locator('upload-progress') };
}

const asked = (urls: string[], module: string) => urls.some((url) => url.startsWith(`/${module}-`));

it('is shown, and uploads a file, within the size limits', async () => {
  const { page, host } = await openApp();
  const fetchedBytes = () => host.served.reduce((bytes, url) => bytes + gzippedBytes(chunks[url]), 0);
  expect(fetchedBytes()).toBeLessThanOrEqual(SIZE_LIMITS['to show the widget']);
  expect(host.served.filter((url) => Buffer.from(chunks[url]).includes('XMLHttpRequest'))).toEqual([]);

  await choose(page, sampleFile());
  await untilDone(page);
  expect(fetchedBytes()).toBeLessThanOrEqual(SIZE_LIMITS['through a first plain upload']);
});

it('by the static entry, uploads with a token and fields, and asks for no other script', async () => {
  const content = '<input type="file"><meta name="csrf-token" content="secret">';
  const { page, host, receiver } = await openApp(`fields='{"album":7}'`, 'upload-progress/static', content);
  const fetchedBytes = host.served.reduce((bytes, url) => bytes + gzippedBytes(chunks[url]), 0);
  expect(fetchedBytes).toBeLessThanOrEqual(STATIC_LIMITS['through a first plain upload']);
  const file = { ...sampleFile(), name: 'a.pdf', mimeType: 'application/pdf' };
  host.broken = true;
  await choose(page, file);
  await untilDone(page);
  expect([await storedFiles(receiver), host.refused]).toEqual([[file.digest], []]);
});

it.each([
  ['the pointer arrives', ({ element }) => element.hover()],
  ['it gets the focus', ({ page }) => page.keyboard.press('Tab')],
  [
    'a file is dragged over its drop target',
    ({ page }) =>
      page.evaluate(() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([], 'a'));
        document.body.dispatchEvent(new DragEvent('dragenter', { dataTransfer, bubbles: true }));
      }),
  ],
  ['a file is held back', ({ element }) => element.evaluate((widget) => void widget.addFiles([new File([], 'a')]))],
])('loads its protocol when %s', async (_, use) => {
  const opened = await openApp('protocol="tus" manual drop-target="document" no-unload-warning');
  expect(asked(opened.host.served, 'tus')).toBe(false);
  await use(opened);
  await expect.poll(() => asked(opened.host.served, 'tus')).toBe(true);
});

describe('a part that fails to load', () => {
  it('keeps the file in the list, and sends it once the part arrives', async () => {
    const { page, host, receiver } = await openApp();
    const file = sampleFile();
    host.broken = true;
    await choose(page, file);
    await page.locator('[part~=item][part~=retrying]').waitFor();
    host.broken = false;
    await untilDone(page);
    expect(await storedFiles(receiver)).toEqual([file.digest]);
  });

  it.each([
    ['de', { lang: 'de' }],
    ['persistence', { persist: '' }],
  ])('is fetched again: %s', async (module, attributes) => {
    const { host, element } = await openApp();
    host.broken = true;
    await element.evaluate((widget, given) => {
      for (const [name, value] of Object.entries(given)) widget.setAttribute(name, value);
    }, attributes);
    await expect.poll(() => asked(host.refused, module)).toBe(true);
    host.broken = false;
    await expect.poll(() => asked(host.served, module)).toBe(true);
  });
});

describe('the npm modules', () => {
  it('name our functions and source files in a stack trace', async () => {
    const script = "import { TransferQueue } from 'upload-progress/core'; try { new TransferQueue().add({}) }";
    const trace = await run(
      `node --enable-source-maps --input-type=module -e "${script} catch (error) { console.log(error.stack) }"`,
      app,
    );
    expect(trace).toMatch(/at factsOf \(.*src.body.whole-body\.ts:\d+/);
  });

  it('keep their comments, and carry their source', () => {
    const module = join(app, 'node_modules/upload-progress/dist/modules/queue.js');
    expect(readFileSync(module, 'utf8')).toContain('/**');
    const { sourcesContent } = JSON.parse(readFileSync(`${module}.map`, 'utf8'));
    expect(sourcesContent).toContain(readFileSync('src/meter/speed-meter.ts', 'utf8'));
  });
});
