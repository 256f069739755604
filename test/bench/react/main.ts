// Uploads 1,000 files into memoised React rows, and prints how often the rows rendered and the longest task.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { listen } from '../../support/server/listen.js';
import { launchChromium } from '../harness/launch.js';
import { traceTasks } from '../harness/tasks.js';
import type { Renders } from './page.js';

const FILES = 1000;
const FILE_BYTES = 100_000;
const LONGEST_TASK_MS = 50;
const PAGE = '<!doctype html><meta charset="utf-8"><main></main><script src="/page.js"></script>';

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '3' } } });

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('page.ts', import.meta.url))],
  bundle: true,
  minify: true,
  globalName: 'bench',
  target: 'es2022',
  define: { 'process.env.NODE_ENV': '"production"' },
  write: false,
});

let received = 0;
const server = await listen((request, response) => {
  if (request.url === '/') response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
  else if (request.url === '/page.js')
    response.writeHead(200, { 'content-type': 'text/javascript' }).end(outputFiles[0].contents);
  else if (request.url === '/upload') request.resume().on('end', () => response.end(`${++received}`));
  else response.writeHead(404).end();
});
const browser = await launchChromium();

try {
  for (let round = 1; round <= Number(values.rounds); round++) {
    received = 0;
    const page = await browser.newPage();
    await page.goto(server.origin);
    await page.evaluate(`bench.prepare(${FILES}, ${FILE_BYTES})`);
    const mounting = await traceTasks(browser, page, () => page.evaluate('bench.add()'));
    let renders: Renders;
    const tasks = await traceTasks(browser, page, async () => (renders = await page.evaluate('bench.upload()')));
    await page.close();
    if (received !== FILES) throw new Error(`The server got ${received} of ${FILES} files.`);

    const longest = tasks.reduce((first, second) => (second.wallMs > first.wallMs ? second : first));
    const tooLong = tasks.filter(({ wallMs }) => wallMs > LONGEST_TASK_MS).length;
    console.log(
      `Round ${round}: ${renders.list} renders of the list, ${renders.rows} of rows, ${renders.needless} without a change. ` +
        `Longest task ${longest.wallMs.toFixed(0)} ms (${longest.cpuMs.toFixed(0)} ms of processor time), ` +
        `${tooLong} over ${LONGEST_TASK_MS} ms. ` +
        `Before that, adding the files and mounting their rows took up to ${Math.max(...mounting.map(({ wallMs }) => wallMs)).toFixed(0)} ms in one task.`,
    );
    if (renders.needless || tooLong) process.exitCode = 1;
  }
} finally {
  await browser.close();
  await server.close();
}
