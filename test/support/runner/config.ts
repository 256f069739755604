import { defaultReporter, type TestRunnerConfig } from '@web/test-runner';
import { chosenBuild } from '../../../scripts/browser/builds.js';
import { freePort } from '../server/listen.js';
import { backEndsPlugin } from './back-ends-plugin.js';
import { bundlePlugin } from './bundle-plugin.js';
import { countsReporter } from './counts-reporter.js';
import { devicePlugin } from './device-plugin.js';
import { diskFilesPlugin } from './disk-files-plugin.js';
import { downloadsPlugin } from './downloads-plugin.js';
import { faultProxyPlugin } from './fault-proxy-plugin.js';
import { filePickerPlugin } from './file-picker-plugin.js';
import { filesReporter } from './files-reporter.js';
import { launchers } from './launchers.js';
import { pagesPlugin } from './pages-plugin.js';
import { progressServersPlugin } from './progress-servers-plugin.js';
import { serversPlugin } from './servers-plugin.js';
import { uploadServersPlugin } from './upload-servers-plugin.js';

const build = chosenBuild();
const countsFile = process.env.TEST_COUNTS_FILE;

export const config: TestRunnerConfig = {
  files: ['test/**/*.browser.test.ts', '!test/slow/**'],
  hostname: '127.0.0.1',
  // By default two runs that start together both take port 8000.
  port: await freePort(),
  browsers: await launchers(),
  concurrentBrowsers: 1,
  // One file in each browser of a pool.
  concurrency: 1,
  plugins: [
    bundlePlugin(build),
    serversPlugin(),
    uploadServersPlugin(),
    progressServersPlugin(),
    backEndsPlugin(),
    downloadsPlugin(),
    faultProxyPlugin(),
    filePickerPlugin(),
    devicePlugin(),
    diskFilesPlugin(),
    pagesPlugin(build),
  ],
  reporters: [
    filesReporter(),
    defaultReporter({ reportTestProgress: process.stdout.isTTY === true }),
    ...(countsFile ? [countsReporter(countsFile)] : []),
  ],
  testFramework: { config: { timeout: 60_000 } },
  // Firefox makes a new profile first, which takes long on a busy machine.
  browserStartTimeout: 120_000,
  testsStartTimeout: 60_000,
  testsFinishTimeout: 600_000,
};
