import { readdirSync, rmSync } from 'node:fs';
import ts from 'typescript';
import { build } from 'vite';
import { minifyTemplates } from './minify-templates.js';
import { shortenInternals } from './shorten-internals.js';

/** One module and one declaration file for each source file. Users' bundlers take it from there. */
function buildModules(): void {
  const { config } = ts.readConfigFile('tsconfig.build.json', (path) => ts.sys.readFile(path)) as { config: unknown };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(fileNames, options);
  const { diagnostics } = program.emit(undefined, undefined, undefined, false, { before: [minifyTemplates] });
  const problems = [...ts.getPreEmitDiagnostics(program), ...diagnostics];
  if (problems.length) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  const built = readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  shortenInternals(
    program,
    built.map((name) => `dist/${name}`),
  );
}

/** The same modules with their dependencies, for a plain script tag. */
async function buildCdnScript(name: string, entry: string): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir: 'dist/cdn',
      emptyOutDir: false,
      target: 'es2022',
      lib: { entry: { [name]: entry }, formats: ['es'] },
      rolldownOptions: {
        preserveEntrySignatures: 'allow-extension',
        // Uploads fetch the speed limit on demand, and downloads bring it along.
        checks: { ineffectiveDynamicImport: false },
        output: { minify: true, chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
}

rmSync('dist', { recursive: true, force: true });
buildModules();
// Each stands alone, because a page that loads one file instead of several loads 2 kB less.
await buildCdnScript('upload-progress', 'dist/index.js');
await buildCdnScript('download-progress', 'dist/download.js');
