import { rmSync } from 'node:fs';
import ts from 'typescript';
import { build } from 'vite';
import { minifyTemplates } from './minify-templates.js';

/** One module and one declaration file for each source file. Users' bundlers take it from there. */
function buildModules(): void {
  const { config } = ts.readConfigFile('tsconfig.build.json', (path) => ts.sys.readFile(path)) as { config: unknown };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(fileNames, options);
  const { diagnostics } = program.emit(undefined, undefined, undefined, false, { before: [minifyTemplates] });
  const problems = [...ts.getPreEmitDiagnostics(program), ...diagnostics];
  if (problems.length) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
}

/** The same modules with their dependencies, for a plain script tag. */
async function buildCdnScript(): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir: 'dist/cdn',
      target: 'es2022',
      lib: { entry: { 'upload-progress': 'dist/index.js', 'download-progress': 'dist/download.js' }, formats: ['es'] },
      rolldownOptions: {
        output: {
          minify: true,
          chunkFileNames: '[name]-[hash].js',
          // What every page needs goes into one file, which compresses better than several.
          codeSplitting: {
            groups: [
              {
                name: 'widget',
                tags: ['$initial'],
                test: (id) => !id.includes('download-progress') && !/dist.(index|download)\.js$/.test(id),
              },
            ],
          },
        },
      },
    },
  });
}

rmSync('dist', { recursive: true, force: true });
buildModules();
await buildCdnScript();
