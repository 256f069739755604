import { chosenBuild } from '../browser/builds.js';
import { chosenEngines, ENGINES, type Engine } from '../browser/engines.js';
import type { Step } from './run-step.js';
import { browserStep, buildStep, nodeStep, scriptStep } from './steps.js';
import { isBrowserTest, isOracleTest, isPackageTest, isSlowTest, testFilesAt } from './test-files.js';

/** Two lists of steps that run side by side. Browser tests wait a lot, and the background takes the time they leave. */
export interface Stage {
  foreground: Step[];
  background?: Step[];
}

/** The main job, the protocols, and what WebKit does in its own way. */
const WEBKIT_TESTS = [
  'download/resume',
  'element/buttons',
  'element/lifecycle',
  'element/progress',
  'element/submit/after-reply',
  'element/submit/own-request',
  'element/submit/reply',
  'element/submit/request',
  'element/submit/wrapped-input',
  'element/view/long-list',
  'images/scaling',
  'intake/intake',
  'transfer/retries',
  'transports/http/integrity',
  'transports/large-files',
  'transports/protocols',
  'transports/resuming',
  'transports/tus/tus',
];

/** What minifying and splitting can break: styles, templates, events, and the parts that load on demand. */
const CDN_TESTS = [
  'body/generated-bodies',
  'element/buttons',
  'element/events',
  'element/form/values',
  'element/hosts/content-security-policy',
  'element/view/appearance',
  'element/view/thumbnails',
  'images/scaling',
  'intake/folders',
  'intake/rules',
  'persistence/stored-format',
  'transports/protocols',
];

/** These mostly wait, or try many sequences. Only the full plan runs them, so that `npm test` stays quick. */
const LONG_TESTS = [
  'body/checksums',
  'body/compression',
  'body/generated-bodies',
  'element/form/value-model',
  'element/submit/after-reply',
  'element/submit/own-request',
  'element/view/audit',
  'images/phones',
  'intake/folders',
  'persistence/identity',
  'persistence/persist',
  'persistence/persist-storage',
  'persistence/persist-tabs',
  'queue/model',
  'transfer/stalls',
  'transfer/watchdog',
  'transports/http/integrity',
  'transports/http/progress-endpoint',
  'transports/large-files',
  'transports/max-speed',
  'transports/parallel-chunks',
  'transports/replies/done-means-stored',
  'transports/resuming',
  'transports/s3/s3',
];

const ORACLE_SAMPLE_PAGES = 12;

const named = (names: string[]) => names.flatMap((name) => testFilesAt(`test/${name}.browser.test.ts`));

function byLevel(files: string[]) {
  const inNode = files.filter((file) => !isBrowserTest(file));
  const needsPackage = (file: string) => isPackageTest(file) || isSlowTest(file);
  return {
    unit: inNode.filter((file) => !needsPackage(file) && !isOracleTest(file)),
    oracle: inNode.filter(isOracleTest),
    packaged: inNode.filter(needsPackage),
    browser: files.filter(isBrowserTest),
  };
}

const long = named(LONG_TESTS);
const quick = byLevel(testFilesAt('test').filter((file) => !isSlowTest(file) && !long.includes(file)));
const slow = byLevel([...testFilesAt('test/slow'), ...long]);

function browserSteps(engine: Engine): Step[] {
  if (engine === 'webkit') return browserStep('Main browser tests', engine, 'modules', named(WEBKIT_TESTS));
  return browserStep('Browser tests', engine, engine === 'firefox' ? 'source' : 'modules', quick.browser);
}

function oracleStep(engine: Engine, files: string[], pages?: number): Step[] {
  const name = `${pages ? 'Sample of the oracle' : 'Oracle'} (${engine})`;
  return nodeStep(name, files, { BROWSERS: engine, ...(pages && { ORACLE_PAGES: `${pages}` }) });
}

/** What `npm test` runs. */
export function quickPlan(engines: Engine[] = chosenEngines() ?? ['chromium']): Stage[] {
  return [
    { foreground: [buildStep, scriptStep('Size', 'size -- --no-build')], background: [scriptStep('Types', 'types')] },
    {
      foreground: [
        ...engines.flatMap(browserSteps),
        ...engines.flatMap((engine) => oracleStep(engine, quick.oracle, ORACLE_SAMPLE_PAGES)),
      ],
      background: [
        scriptStep('Lint', 'lint'),
        ...nodeStep('Unit tests', quick.unit),
        ...nodeStep('Package tests', quick.packaged),
      ],
    },
  ];
}

/** The quick plan, and then the other engines and the slow suites. */
export function fullPlan(): Stage[] {
  const engines = chosenEngines() ?? [...ENGINES];
  const slowSteps = engines
    .filter((engine) => engine !== 'webkit')
    .flatMap((engine) => browserStep('Slow browser tests', engine, 'modules', slow.browser));
  const cdnSteps = engines.includes('chromium')
    ? browserStep('Main browser tests', 'chromium', 'cdn', named(CDN_TESTS))
    : [];
  return [
    ...quickPlan(engines.slice(0, 1)),
    {
      foreground: [
        ...slowSteps,
        ...cdnSteps,
        ...engines.slice(1).flatMap(browserSteps),
        ...engines.flatMap((engine) => oracleStep(engine, quick.oracle)),
      ],
    },
    // These install and build whole applications, which would starve in the background.
    { foreground: nodeStep('Slow package tests', slow.packaged) },
  ];
}

/** Only the tests at these paths. The package is built only if they need it. */
export function planFor(paths: string[]): Stage[] {
  const { unit, oracle, packaged, browser } = byLevel(paths.flatMap(testFilesAt));
  const build = chosenBuild();
  const engines = chosenEngines() ?? ['chromium'];
  const foreground = [
    ...nodeStep('Unit tests', unit),
    ...engines.flatMap((engine) => browserStep('Browser tests', engine, build, browser)),
    ...engines.flatMap((engine) => oracleStep(engine, oracle)),
    ...nodeStep('Package tests', packaged),
  ];
  const needsBuild = packaged.length || oracle.length || build !== 'source';
  return needsBuild ? [{ foreground: [buildStep] }, { foreground }] : [{ foreground }];
}
