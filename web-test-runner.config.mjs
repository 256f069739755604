import { esbuildPlugin } from '@web/dev-server-esbuild';
import { defaultReporter } from '@web/test-runner';
import { register } from 'tsx/esm/api';

// The test servers are TypeScript, which Node 20 cannot import unaided.
register();
const { backEndsPlugin } = await import('./test/support/runner/back-ends-plugin.js');
const { countsReporter } = await import('./test/support/runner/counts-reporter.js');
const { downloadsPlugin } = await import('./test/support/runner/downloads-plugin.js');
const { faultProxyPlugin } = await import('./test/support/runner/fault-proxy-plugin.js');
const { devicePlugin } = await import('./test/support/runner/device-plugin.js');
const { diskFilesPlugin } = await import('./test/support/runner/disk-files-plugin.js');
const { filePickerPlugin } = await import('./test/support/runner/file-picker-plugin.js');
const { launchers } = await import('./test/support/runner/launchers.js');
const { pagesPlugin } = await import('./test/support/runner/pages-plugin.js');
const { progressServersPlugin } = await import('./test/support/runner/progress-servers-plugin.js');
const { serversPlugin } = await import('./test/support/runner/servers-plugin.js');
const { uploadServersPlugin } = await import('./test/support/runner/upload-servers-plugin.js');

/** The entry point of axios relies on a bundler to swap out its Node modules. */
const axiosBrowserBuild = {
  name: 'axios-browser-build',
  resolveImport: ({ source }) => (source === 'axios' ? '/node_modules/axios/dist/esm/axios.js' : undefined),
};

const countsFile = process.env.TEST_COUNTS_FILE;

export default {
  files: 'test/**/*.browser.test.ts',
  hostname: '127.0.0.1',
  nodeResolve: { browser: true, exportConditions: ['browser', 'production'] },
  browsers: await launchers(),
  concurrentBrowsers: 1,
  // Only the tab in front gets animation frames.
  concurrency: 1,
  plugins: [
    axiosBrowserBuild,
    esbuildPlugin({ ts: true, target: 'es2022', tsconfig: 'tsconfig.json' }),
    serversPlugin(),
    uploadServersPlugin(),
    progressServersPlugin(),
    backEndsPlugin(),
    downloadsPlugin(),
    faultProxyPlugin(),
    filePickerPlugin(),
    devicePlugin(),
    diskFilesPlugin(),
    pagesPlugin(),
  ],
  reporters: [defaultReporter(), ...(countsFile ? [countsReporter(countsFile)] : [])],
  // Real sockets and a busy machine make a rare race in a test. One that needs its second try is named in the log.
  testFramework: { config: { timeout: 30_000, retries: 1 } },
  // Firefox makes a new profile first, which takes long on a busy machine.
  browserStartTimeout: 120_000,
  testsStartTimeout: 60_000,
  testsFinishTimeout: 300_000,
};
