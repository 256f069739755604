import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';

export const API_REPORT = 'test/package/upload-progress.api.md';
const SCRATCH = resolve('.cache/api-report');

/** API Extractor takes one entry, so this one has a namespace for each of the package's. German stands for the locales. */
function writeEntry(): string {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8')) as {
    exports: Record<string, { types?: string }>;
  };
  const lines = Object.entries(exports).flatMap(([entry, { types }]) => {
    const name = `${entry.replace(/\W/g, '') || 'main'}Entry`;
    const module = types?.replace('*', 'de').replace('.d.ts', '.js');
    return module ? [`import * as ${name} from '../../${module}';`, `export { ${name} };`] : [];
  });
  const path = join(SCRATCH, 'entries.d.ts');
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(path, lines.join('\n'));
  return path;
}

/** The report of every declaration in `dist` that an application can reach. */
export function describeApi(): string {
  const entry = writeEntry();
  const silent = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: process.cwd(),
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: { target: 'ES2023', module: 'NodeNext', strict: true, types: [] },
        },
      },
      apiReport: { enabled: true, reportFolder: SCRATCH, reportTempFolder: SCRATCH, includeForgottenExports: true },
      // These are about release tags and TSDoc, and the comments use neither.
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  const { succeeded } = Extractor.invoke(config, { localBuild: true });
  if (!succeeded) throw new Error('API Extractor could not read the declarations in dist.');
  return readFileSync(join(SCRATCH, 'upload-progress.api.md'), 'utf8');
}
