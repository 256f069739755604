import { parseArgs } from 'node:util';
import { ensureChromium } from './browser/ensure-chromium.js';
import { fullPlan, planFor, quickPlan, type Stage } from './test/plans.js';
import { runStep, type Result, type Step } from './test/run-step.js';

async function choosePlan(): Promise<Stage[]> {
  const { values, positionals } = parseArgs({ options: { all: { type: 'boolean' } }, allowPositionals: true });
  if (positionals.length) return planFor(positionals);
  // Two steps that run side by side must not both install it.
  await ensureChromium();
  return values.all ? fullPlan() : quickPlan();
}

const plan = await choosePlan().catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});

const results: Result[] = [];
async function runInTurn(steps: Step[], options?: { background: boolean }): Promise<void> {
  for (const step of steps) results.push(await runStep(step, options));
}

for (const { foreground, background = [] } of plan) {
  await Promise.all([runInTurn(foreground), runInTurn(background, { background: true })]);
}

const total = (key: 'passed' | 'failed') => results.reduce((sum, result) => sum + result[key], 0);
console.log();
for (const { name, failed, seconds } of results) {
  console.log(`${name}: ${failed > 0 ? 'FAILED' : 'ok'}, ${seconds.toFixed(0)} s`);
}
console.log(`In all: ${process.uptime().toFixed(0)} s`);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') > 0 ? 1 : 0;
