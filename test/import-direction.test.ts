import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cruise } from 'dependency-cruiser';
import { expect, it, onTestFinished } from 'vitest';
import ruleSet from '../.dependency-cruiser.js';

/** The rules that a source tree with these files breaks. */
async function complaints(files) {
  const baseDir = mkdtempSync(join(tmpdir(), 'upload-progress-imports-'));
  onTestFinished(() => rmSync(baseDir, { recursive: true }));
  for (const [file, code] of Object.entries(files)) {
    mkdirSync(dirname(join(baseDir, 'src', file)), { recursive: true });
    writeFileSync(join(baseDir, 'src', file), code);
  }
  const { output } = await cruise(['src'], { ...ruleSet.options, baseDir, validate: true, ruleSet });
  return [...new Set(output.summary.violations.map(({ rule }) => rule.name))];
}

const TARGETS = { 'queue/queue.ts': '', 'transports/tus.ts': '', 'element/row.ts': '', 'meter/format.ts': '' };

it.each([
  ['meter/a.ts', "import '../queue/queue.js'", 'no-upward-import'],
  ['queue/a.ts', "import('../transports/tus.js')", 'no-upward-import'],
  ['queue/a.ts', "import 'lit/html.js'", 'no-library-outside-its-home'],
  ['transports/a.ts', "export * from '../element/row.js'", 'no-upward-import'],
  ['core.ts', "export { a } from './element/row.js'", 'no-upward-import'],
  ['element/a.ts', "import 'axios'", 'no-library-outside-its-home'],
  ['element/a.ts', "import 'lodash'", 'no-other-library'],
  ['extras/a.ts', "import '../meter/format.js'", 'no-unknown-part'],
])('refuses in %s: %s', { timeout: 30_000 }, async (file, code, rule) => {
  expect(await complaints({ ...TARGETS, [file]: code })).toEqual([rule]);
});

it('allows imports that run downwards', async () => {
  const code = "import 'lit'; import '../queue/queue.js'; import './row.js'";
  expect(await complaints({ ...TARGETS, 'element/a.ts': code })).toEqual([]);
});

it('refuses a cycle, even one of types', async () => {
  const files = {
    'queue/a.ts': "import type { B } from './b.js'; export type A = B[];",
    'queue/b.ts': "import type { A } from './a.js'; export type B = { a: A };",
  };
  expect(await complaints(files)).toEqual(['no-cycle']);
});
