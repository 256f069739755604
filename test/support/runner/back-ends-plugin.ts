import { createReadStream } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { TestRunnerPlugin } from '@web/test-runner';
import { build } from 'esbuild';
import { azurite } from '../back-ends/azurite.js';
import { laravel } from '../back-ends/laravel.js';
import { minio } from '../back-ends/minio.js';
import { rails } from '../back-ends/rails.js';
import { django } from '../back-ends/django.js';
import { express } from '../back-ends/express.js';
import { nginx } from '../back-ends/nginx.js';
import { php } from '../back-ends/php.js';
import { Site } from '../back-ends/site.js';
import { digest } from '../server/digest.js';
import { listen } from '../server/listen.js';

const backEnds = {
  Express: express,
  PHP: php,
  Django: django,
  nginx,
  Rails: rails,
  Laravel: laravel,
  Azure: azurite,
  S3: minio,
};
export type BackEndName = keyof typeof backEnds;

/** Serves the package as one module that a page of any origin may import. */
async function servePackage() {
  const { outputFiles } = await build({
    entryPoints: ['test/support/frames/recipe-page.ts'],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    logLevel: 'error',
  });
  const headers = { 'content-type': 'text/javascript', 'access-control-allow-origin': '*' };
  return listen((_, response) => response.writeHead(200, headers).end(outputFiles[0].contents));
}

/** Runs the recipes of docs/back-ends.md on their real servers. */
export function backEndsPlugin(): TestRunnerPlugin {
  const sites = new Map<string, Site>();
  let packageServer: ReturnType<typeof servePackage> | undefined;

  const commands = {
    'check-back-end': (name: BackEndName) => ({
      skipFor: process.env.CI ? undefined : backEnds[name].missing(),
    }),
    async 'start-back-end'({ name, settings }: { name: BackEndName; settings: string[] }) {
      const missing = backEnds[name].missing();
      if (missing) throw new Error(`${missing} is not installed.`);
      const { origin } = await (packageServer ??= servePackage());
      const site = await Site.create(
        (markup) => `<!doctype html><meta charset="utf-8">
          <script type="importmap">{ "imports": { "upload-progress": "${origin}/index.js" } }</script>
          <script type="module">import 'upload-progress';</script>
          ${markup}`,
      );
      sites.set(site.directory, site);
      return { id: site.directory, ...(await backEnds[name].start(site, settings)) };
    },
    /** The size and checksum of each stored file, by its name. The files are deleted. */
    async 'take-back-end-files'(id: string) {
      const { uploads, collect } = sites.get(id)!;
      await collect?.();
      const stored: Record<string, unknown> = {};
      for (const entry of await readdir(uploads, { recursive: true, withFileTypes: true })) {
        if (!entry.isFile()) continue;
        stored[entry.name] = await digest(createReadStream(join(entry.parentPath, entry.name)));
        await rm(join(entry.parentPath, entry.name));
      }
      return stored;
    },
    async 'stop-back-end'(id: string) {
      await sites.get(id)?.close();
      sites.delete(id);
      return true;
    },
  };

  return {
    name: 'back-ends',
    async serverStop() {
      for (const site of sites.values()) await site.close();
      await (await packageServer)?.close();
    },
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
