import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadResults } from './report/results.js';
import { drawSpeedFigure } from './report/speed-figure.js';

const path = process.argv[2] ?? fileURLToPath(new URL('../../../docs/speed.svg', import.meta.url));

try {
  writeFileSync(path, drawSpeedFigure(loadResults('chromium')));
  console.log(`Wrote ${path}`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
