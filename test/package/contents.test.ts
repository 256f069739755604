import { resolve } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { run } from './support/run.js';

describe('the tarball', () => {
  const tarball = inject('tarball');

  it('passes publint, with no warning', async () => {
    expect(await run(`npx --no -- publint run "${tarball}" --strict`)).toContain('All good');
  });

  it('has types that resolve wherever its modules do', async () => {
    // A wildcard is checked only by an example.
    const options = '--profile esm-only --include-entrypoints locales/de --exclude-entrypoints placeholder.css --no-definitely-typed';
    expect(await run(`npx --no -- attw "${tarball}" ${options}`)).toContain('upload-progress/locales/de');
  });

  it.each(['nodenext', 'preserve'])(
    'compiles in a strict project without skipLibCheck, as module %s',
    async (module) => {
      const compiler = resolve('node_modules/typescript/bin/tsc');
      const options = `--noEmit --strict --skipLibCheck false --skipDefaultLibCheck --target es2022 --module ${module}`;
      expect(await run(`node "${compiler}" consumer.ts ${options}`, inject('app'))).toBe('');
    },
  );

  it('has the public API of the checked-in report', async () => {
    // If a change is meant, "npm run api-report" writes the new report.
    expect(await run('npx --no -- api-extractor run')).toContain('completed successfully');
  });
});
