import { defaultExclude, defineConfig } from 'vitest/config';

const exclude = [...defaultExclude, '**/*.browser.test.ts'];

// The time limits only end a test that hangs. They leave room for a machine that is busy with browser tests.
export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [...exclude, 'test/{oracle,package,slow}/**'],
          setupFiles: 'test/support/preload-runners.ts',
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
      {
        test: {
          name: 'oracle',
          include: ['test/oracle/**/*.test.ts'],
          testTimeout: 180_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'package',
          include: ['test/{package,slow}/**/*.test.ts'],
          exclude,
          globalSetup: 'test/package/support/setup.ts',
          fileParallelism: false,
          testTimeout: 300_000,
          hookTimeout: 900_000,
          expect: { poll: { timeout: 60_000 } },
        },
      },
    ],
  },
});
