import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from './run.js';
import { serveFolder, serveWithVite } from './sites.js';
import { choose, sampleFile, startReceiver, storedFiles, untilDone, visit } from './visitor.js';

export const cdnFolder = (app: string) => join(app, 'node_modules/upload-progress/dist/cdn');

/** A page with nothing but a script tag and `markup`. */
export const plainPage = (script: string, markup: string) => ({
  '/index.html': `<!doctype html><script type="module" src="${script}"></script>${markup}`,
});

/** Uploads by the default protocol, and then by tus with a checksum and in German, which all load on demand. */
export async function uploadTwice(url: string) {
  const server = await startReceiver();
  const { page, scripts, loads } = await visit(url);
  const setAttributes = (attributes: Record<string, string>) =>
    page.locator('upload-progress').evaluate((element, given) => {
      for (const [name, value] of Object.entries(given)) element.setAttribute(name, value);
    }, attributes);
  const onDemand = () => scripts.flatMap((script) => /\/(tus|de|hashers)[-.][^/]*$/.exec(script)?.[1] ?? []).sort();
  const [first, second] = [sampleFile(), sampleFile(400_000)];

  await setAttributes({ endpoint: `${server.origin}/upload` });
  await choose(page, first);
  expect(await untilDone(page)).toBe('Uploaded');
  expect(await storedFiles(server)).toEqual([first.digest]);
  expect(onDemand()).toEqual([]);

  await page.locator('[part~=item] [part~=remove]').click();
  await page.locator('[part~=item]').waitFor({ state: 'detached' });
  await setAttributes({ protocol: 'tus', endpoint: `${server.origin}/tus`, checksum: 'sha-256', lang: 'de' });
  await choose(page, second);
  await expect.poll(() => untilDone(page)).toBe('Hochgeladen');
  expect(await storedFiles(server)).toContainEqual(second.digest);
  expect(server.requests().find(({ method }) => method === 'PATCH')?.headers).toHaveProperty('upload-checksum');
  expect(onDemand()).toEqual(['de', 'hashers', 'tus']);
  // A dev server reloads the page when it meets a dependency late, and that would end the upload.
  expect(loads()).toBe(1);
  return scripts;
}

/** What must work however the package was installed. */
export function itUploadsFrom(app: () => string) {
  it('uploads in a built Vite app', async () => {
    expect(await run('node node_modules/vite/bin/vite.js build --logLevel warn', app())).toBe('');
    await uploadTwice(await serveFolder(join(app(), 'dist')));
  });

  it('uploads under the Vite dev server', async () => {
    await uploadTwice(await serveWithVite(app()));
  });

  it('uploads from a plain page with a script tag', async () => {
    const page = plainPage('/upload-progress.js', '<upload-progress></upload-progress>');
    await uploadTwice(await serveFolder(cdnFolder(app()), page));
  });
}
