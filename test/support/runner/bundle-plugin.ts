import { createRequire } from 'node:module';
import { relative, resolve, sep } from 'node:path';
import type { TestRunnerPlugin } from '@web/test-runner';
import { build as esbuild, type Plugin } from 'esbuild';
import type { Build } from '../../../scripts/browser/builds.js';

export const CDN_UPLOADER = '/dist/cdn/upload-progress.js';
const CDN_SCRIPTS: Record<string, string> = {
  'index.js': CDN_UPLOADER,
  'core.js': CDN_UPLOADER,
  'element.js': CDN_UPLOADER,
  'download.js': '/dist/cdn/download-progress.js',
};

const requireFrom18 = createRequire(resolve('test/support/react-18/package.json'));

const pathFrom = (folder: string, file: string) => relative(folder, file).replaceAll(sep, '/');

/** Sends a test's imports of `src/` to the chosen build. */
function redirectImports(build: Build, entry: string): Plugin {
  return {
    name: 'redirect-imports',
    setup({ onResolve }) {
      onResolve({ filter: /^\// }, ({ kind, path }) => (kind === 'entry-point' ? undefined : { path, external: true }));
      // It keeps its own URL, so that a test can see when it is fetched.
      onResolve({ filter: /^hash-wasm$/ }, () => ({
        path: '/node_modules/hash-wasm/dist/index.esm.js',
        external: true,
      }));
      // A test named for React 18 gets that version in place of the installed one.
      if (/react-18/.test(entry))
        onResolve({ filter: /^react(-dom)?(\/|$)/ }, ({ path }) => ({ path: requireFrom18.resolve(path) }));
      if (build === 'source') return;

      onResolve({ filter: /^(\.\.\/)+src\/|^upload-progress$/ }, ({ path, resolveDir }) => {
        const module = path === 'upload-progress' ? 'index.js' : pathFrom('src', resolve(resolveDir, path));
        if (module.startsWith('..')) return undefined;
        if (build === 'modules') return { path: resolve('dist', module) };
        const script = CDN_SCRIPTS[module];
        return script ? { path: script, external: true } : { errors: [{ text: `No CDN script exports ${module}.` }] };
      });
    },
  };
}

/**
 * Serves each TypeScript file under `test/` as a bundle, which loads many times faster than its hundred modules.
 * What the package imports on demand stays a request of its own, named for its module.
 */
export function bundlePlugin(build: Build): TestRunnerPlugin {
  const bundles = new Map<string, Promise<void>>();
  const files = new Map<string, Uint8Array>();

  async function bundle(path: string): Promise<void> {
    const { outputFiles } = await esbuild({
      entryPoints: [`.${path}`],
      outdir: '.',
      outbase: '.',
      outExtension: { '.js': '.bundle.js' },
      chunkNames: 'chunks/[dir]/[name]-[hash]',
      bundle: true,
      splitting: true,
      format: 'esm',
      target: 'es2022',
      sourcemap: true,
      sourcesContent: false,
      // Only React's development build does what StrictMode is for.
      define: {
        'process.env.NODE_ENV': '"development"',
        __VUE_OPTIONS_API__: 'true',
        __VUE_PROD_DEVTOOLS__: 'false',
        __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
        'process.env.MODEL_RUNS': JSON.stringify(process.env.MODEL_RUNS ?? ''),
      },
      plugins: [redirectImports(build, path)],
      write: false,
      logLevel: 'error',
    });
    for (const file of outputFiles) files.set(`/${pathFrom('.', file.path)}`, file.contents);
    files.set(path, files.get(path.replace(/\.ts$/, '.bundle.js'))!);
  }

  return {
    name: 'bundles',
    serverStart({ app }) {
      app.middleware.unshift(async (context, next) => {
        const { path } = context;
        if (/^\/test\/.*\.ts$/.test(path) && !bundles.has(path)) bundles.set(path, bundle(path));
        await bundles.get(path);
        const contents = files.get(path);
        if (!contents) return next();
        context.set('cache-control', 'max-age=3600');
        Object.assign(context, { type: path.endsWith('.map') ? 'json' : 'js', body: Buffer.from(contents) });
      });
    },
  };
}
