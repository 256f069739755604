import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { minifyHTMLLiterals } from '@literals/html-css-minifier';
import { build, type Plugin } from 'vite';

/** One plain module for each source file, with its declarations and source map. Users' bundlers take it from there. */
function buildModules(): void {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
}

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
        output: { minify: true, chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
}

rmSync('dist', { recursive: true, force: true });
buildModules();
// Each stands alone, so that a page shows its widget after one request.
await buildCdnScript('upload-progress', 'src/index.ts');
await buildCdnScript('download-progress', 'src/download.ts');
