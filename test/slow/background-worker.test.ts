import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it } from 'vitest';
import { uploadByWorker } from '../package/support/background.js';
import { run } from '../package/support/run.js';
import { serveFolder, serveWithVite } from '../package/support/sites.js';
import { sampleFile, startReceiver, storedFiles, visit } from '../package/support/visitor.js';

const app = inject('app');

const servers = {
  'dev server': (root: string) => serveWithVite(app, root),
  async build(root: string) {
    await run(`node node_modules/vite/bin/vite.js build ${root}`, app);
    return serveFolder(join(app, root, 'dist'));
  },
};

it.each(Object.keys(servers))("Vite's %s finds the background worker", async (name) => {
  const [receiver, file, root] = [await startReceiver(), sampleFile(), `background-${name.split(' ')[0]}`];
  mkdirSync(join(app, root));
  writeFileSync(
    join(app, root, 'index.html'),
    `<!doctype html><script type="module">import 'upload-progress';</script>
    <upload-progress queue="media" background endpoint="${receiver.origin}/upload"></upload-progress>`,
  );
  const { page } = await visit(await servers[name](root));
  await uploadByWorker(page, file);
  expect(await storedFiles(receiver)).toEqual([file.digest]);
});
