import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { minifyHTMLLiterals } from '@literals/html-css-minifier';
import { build, type Plugin } from 'vite';

function buildDeclarations(): void {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
}

/**
 * What always loads together is one module, named here with the sources whose imports it holds. Given a module for
 * each source, a user's bundler makes a dozen tiny chunks more, which cost requests and compress badly.
 */
const SHARED_MODULES = {
  engine:
    /src.(upload.transfer-queue|locales.registry|transfer.form-value|intake.file-handles|upload.attach-drop-zone)\.ts$/,
  widget: /src.element.(upload-progress|define)\.ts$/,
  queue: /src.queue.runner\.ts$/,
  http: /src.transports.http.send-request\.ts$/,
  extras: /src.(meter.metered-stream|transports.lazy-request)\.ts$|meter-alias/,
  // Apart, so that an application which takes only the hook gets no Lit.
  'component-queue': /src.bindings.component-queue\.ts$/,
  'react-hook': /src.bindings.react.use-uploads\.ts$/,
  'react-component': /src.bindings.react.upload-progress\.ts$/,
};

/** A JavaScript minifier must leave Lit's `html` and `css` templates as they are. */
const minifyTemplates: Plugin = {
  name: 'minify-templates',
  enforce: 'pre',
  async transform(source, fileName) {
    if (!fileName.includes('/src/element/')) return;
    const result = await minifyHTMLLiterals(source, { fileName });
    return result && { code: result.code, map: result.map?.toString() };
  },
};

const METER_ALIAS = '\0meter-alias';

/**
 * esbuild loads at the start whatever an entry re-exports, used or not, if any later part uses it too. The runner uses the
 * meter, so the entries export an alias, which is dropped when the application does not use it.
 */
const aliasMeter: Plugin = {
  name: 'alias-meter',
  enforce: 'pre',
  resolveId: (id, importer) => (importer?.endsWith('/src/core.ts') && id.includes('speed-meter') ? METER_ALIAS : null),
  load: (id) =>
    id === METER_ALIAS
      ? `import { SpeedMeter as Meter } from '/src/meter/speed-meter.ts'; export const SpeedMeter = Meter;`
      : null,
};

/**
 * The static entry imports the main entry and these parts as built. As members of its graph, each would be wrapped in a
 * namespace object, and the main entry's side effects would move to a module that is declared to have none.
 */
const linkStaticEntry: Plugin = {
  name: 'link-static-entry',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer?.endsWith('/src/static.ts') || /on-demand|http\//.test(id)) return;
    return { id: id === './index.js' ? id : `./modules/${basename(id)}`, external: true };
  },
};

/** A feature's English strings have the name of the feature's own module. */
function moduleFileName({ moduleIds }: { moduleIds: string[] }): string {
  return moduleIds.every((id) => id.includes('/locales/english/')) ? 'modules/english/[name].js' : 'modules/[name].js';
}

/** Plain modules with comments and source maps. Users' bundlers take it from there. */
async function buildModules(): Promise<void> {
  const locales = readdirSync('src/locales/tags').map((file) => `locales/tags/${basename(file, '.ts')}`);
  const entries = [
    'index',
    'static',
    'core',
    'element',
    'download',
    'react',
    'react-server',
    'vue',
    'svelte',
    ...locales,
  ];
  const groups = Object.entries(SHARED_MODULES).map(([name, test], index) => ({ name, test, priority: 10 - index }));
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [minifyTemplates, aliasMeter, linkStaticEntry],
    build: {
      emptyOutDir: false,
      target: 'es2022',
      minify: false,
      sourcemap: true,
      lib: { entry: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])), formats: ['es'] },
      rolldownOptions: {
        external: /^(lit|axios|hash-wasm|mime|react|vue)(\/|$)/,
        preserveEntrySignatures: 'allow-extension',
        // The one directive, "use client", is in an entry, where it is kept.
        checks: { ineffectiveDynamicImport: false, moduleLevelDirective: false },
        output: { chunkFileNames: moduleFileName, minifyInternalExports: false, codeSplitting: { groups } },
      },
    },
  });
}

/** The source with its dependencies, minified, for a plain script tag. */
async function buildCdnScript(name: string, entry: string): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [minifyTemplates],
    build: {
      outDir: 'dist/cdn',
      emptyOutDir: false,
      target: 'es2022',
      sourcemap: true,
      lib: { entry: { [name]: entry }, formats: ['es'] },
      rolldownOptions: {
        preserveEntrySignatures: 'allow-extension',
        // Some modules load on demand for one protocol, and come along with another.
        checks: { ineffectiveDynamicImport: false },
        output: { minify: true, comments: { annotation: false }, chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
}

rmSync('dist', { recursive: true, force: true });
buildDeclarations();
await buildModules();
copyFileSync('src/placeholder.css', 'dist/placeholder.css');
// Each stands alone, so that a page shows its widget after one request.
await buildCdnScript('upload-progress', 'src/index.ts');
await buildCdnScript('download-progress', 'src/download.ts');
