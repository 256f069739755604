import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { createApp, pack } from './install.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A folder outside the checkout, which is deleted after the tests. */
    scratch: string;
    tarball: string;
    /** A Vite app with the tarball installed. */
    app: string;
  }
}

export default async function setup({ provide }: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'upload-progress-package-')));
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  const tarball = await pack(scratch);
  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('app', await createApp(join(scratch, 'from-tarball'), tarball));
}
