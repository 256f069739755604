import { Linter } from 'eslint';
import { expect, it } from 'vitest';
import { importDirection } from '../scripts/import-direction.js';

const config = {
  files: ['**/*.ts'],
  plugins: { project: { rules: { direction: importDirection } } },
  rules: { 'project/direction': 'error' },
};
const complaints = (file, code) =>
  new Linter().verify(code, config, `${process.cwd()}/src/${file}`).map(({ message }) => message);

it.each([
  ['meter/a.ts', "import '../queue/queue.js'", 'meter must not import from queue.'],
  ['queue/a.ts', "import('../transports/tus.js')", 'queue must not import from transports.'],
  ['queue/a.ts', "import 'lit/html.js'", 'queue must not import lit.'],
  ['transports/a.ts', "export * from '../element/row.js'", 'transports must not import from element.'],
  ['core.ts', "export { a } from './element/row.js'", 'core.* must not import from element.'],
  ['element/a.ts', "import 'axios'", 'element must not import axios.'],
  ['extras/a.ts', "import '../meter/format.js'", 'Give extras its place in scripts/import-direction.js.'],
])('refuses in %s: %s', (file, code, message) => {
  expect(complaints(file, code)).toEqual([message]);
});

it('allows imports that run downwards', () => {
  expect(complaints('element/a.ts', "import 'lit'; import '../transfer-queue.js'; import './row.js'")).toEqual([]);
});
