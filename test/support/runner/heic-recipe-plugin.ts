import type { TestRunnerPlugin } from '@web/test-runner';
import { build } from 'esbuild';

const WORKER = '/test/support/heic/heic-worker.js';

/** Serves the worker of the recipe for `decodeImage` with libheif in it, as an application's bundler would. */
export function heicRecipePlugin(): TestRunnerPlugin {
  let built: Promise<string> | undefined;
  async function bundle(): Promise<string> {
    const { outputFiles } = await build({
      entryPoints: [`.${WORKER}`],
      bundle: true,
      format: 'esm',
      write: false,
      logLevel: 'error',
    });
    return outputFiles[0]!.text;
  }
  return {
    name: 'heic-recipe',
    serve: ({ path }) => (path === WORKER ? (built ??= bundle()) : undefined),
  };
}
