import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, inject, it } from 'vitest';
import { cdnFolder, itUploadsFrom, plainPage, uploadTwice } from './support/journeys.js';
import { run } from './support/run.js';
import { serveFolder, serveWithVite } from './support/sites.js';
import { choose, insecure, sampleFile, startReceiver, storedFiles, untilDone, visit } from './support/visitor.js';

const app = inject('app');
const cdn = cdnFolder(app);

describe('installed from the tarball', () => itUploadsFrom(() => app));

describe('the scripts for a plain page', () => {
  it('fetch what they load on demand from their own origin, not the page’s', async () => {
    const host = await serveFolder(join(app, 'node_modules'));
    const page = plainPage(
      `${host}/upload-progress/dist/cdn/upload-progress.js`,
      '<upload-progress></upload-progress>',
    );
    const scripts = await uploadTwice(await serveFolder(join(app, 'nothing'), page));
    expect(scripts.filter((script) => !script.startsWith(host))).toEqual([]);
  });

  it.each([
    ['alone', ''],
    [
      'beside the uploader',
      '<script type="module" src="/upload-progress.js"></script><upload-progress></upload-progress>',
    ],
  ])('download a file, %s', async (_, uploader) => {
    const { buffer } = sampleFile();
    const markup = `<download-progress lang="de"><a href="/survey.bin" download>Survey</a></download-progress>`;
    const files = { ...plainPage('/download-progress.js', markup + uploader), '/survey.bin': buffer };
    const { page } = await visit(await serveFolder(cdn, files));

    const [saved] = await Promise.all([page.waitForEvent('download'), page.getByText('Survey').click()]);
    await expect.poll(() => untilDone(page)).toBe('Heruntergeladen');
    expect(buffer.equals(await readFile(await saved.path()))).toBe(true);
  });
});

describe('upload-progress/core in a Worker', () => {
  async function uploadFromWorker(url: string, protocol: string, path: string) {
    const [server, { page }, { digest, ...file }] = [await startReceiver(), await visit(url), sampleFile()];
    await page.locator('input').setInputFiles(file);
    const options = { protocol, endpoint: server.origin + path, checksum: 'sha-256' };
    const outcome = await page.evaluate((options) => {
      const { uploader } = window as unknown as { uploader: Worker };
      uploader.postMessage({ file: document.querySelector('input')!.files![0], options });
      return new Promise((resolve) => {
        uploader.onmessage = ({ data }) => resolve(data);
        uploader.onerror = ({ message }) => resolve(message);
      });
    }, options);
    expect(outcome).toBe('done');
    expect(await storedFiles(server)).toEqual([digest]);
  }

  it('uploads in a built app, which has no Lit', async () => {
    await run('node node_modules/vite/bin/vite.js build worker --sourcemap', app);
    const built = join(app, 'worker/dist');
    const origin = await serveFolder(built);
    await uploadFromWorker(origin, 'form', '/upload');
    await uploadFromWorker(origin, 'tus', '/tus');

    const sources = readdirSync(join(built, 'assets'))
      .filter((name) => name.endsWith('.map'))
      .flatMap((name) => JSON.parse(readFileSync(join(built, 'assets', name), 'utf8')).sources as string[]);
    const packages = new Set(sources.flatMap((source) => /node_modules\/([^/]+)/.exec(source)?.[1] ?? []));
    expect([...packages].sort()).toEqual(['axios', 'hash-wasm', 'mime', 'upload-progress']);
  });

  it('uploads under the dev server', async () => {
    await uploadFromWorker(await serveWithVite(app, 'worker'), 'tus', '/tus');
  });
});

describe('on a plain HTTP origin', () => {
  async function visitInsecure(attributes: string): Promise<Page> {
    const files = plainPage('/upload-progress.js', `<upload-progress ${attributes}></upload-progress>`);
    const { page } = await visit(insecure(await serveFolder(cdn, files)));
    const secureOnly = () => [isSecureContext, 'subtle' in crypto, 'randomUUID' in crypto, 'locks' in navigator];
    expect(await page.evaluate(secureOnly)).toEqual([false, false, false, false]);
    return page;
  }

  it.each([
    ['form', '/upload'],
    ['raw', '/upload'],
    ['chunked', '/chunked/plupload'],
    ['tus', '/tus'],
    ['s3', '/s3'],
  ])('uploads by %s, with persist and a checksum', async (protocol, path) => {
    const [server, file] = [await startReceiver(), sampleFile()];
    const endpoint = insecure(server.origin + path);
    const page = await visitInsecure(`protocol="${protocol}" endpoint="${endpoint}" persist checksum="sha-256"`);

    await choose(page, file);
    await untilDone(page);
    expect(await storedFiles(server)).toEqual([file.digest]);
    const checksum = await page.evaluate(() => document.querySelector('upload-progress')!.uploads[0].checksum);
    expect(checksum).toBe(file.digest.sha256);
  });

  it('goes on after a reload from what the server has', async () => {
    const [server, file] = [await startReceiver(), sampleFile()];
    const endpoint = insecure(`${server.origin}/tus`);
    const page = await visitInsecure(
      `protocol="tus" endpoint="${endpoint}" chunk-size="100 kB" persist checksum="sha-256" no-unload-warning`,
    );
    server.intercept({ method: 'PATCH', skip: 2, hold: true });
    await choose(page, file);
    await expect.poll(() => server.requests().some(({ held }) => held)).toBe(true);

    await page.reload();
    await page.locator('[part~=item]').waitFor();
    await choose(page, file);
    await untilDone(page);
    expect(await storedFiles(server)).toEqual([file.digest]);
    const offsets = server.requests().flatMap(({ headers }) => headers['upload-offset'] ?? []);
    expect(offsets).toEqual(['0', '100000', '200000', '200000']);
  });
});
