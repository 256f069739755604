import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Engine } from '../browser/engine.js';
import type { Run } from '../run.js';
import type { Figures } from './figures.js';

function pathOf(engine: Engine): string {
  const name = engine === 'chromium' ? 'truth' : `truth-${engine}`;
  return fileURLToPath(new URL(`../../../../.cache/bench/${name}.json`, import.meta.url));
}

export interface Result extends Run {
  scenario: string;
  client: string;
  /** Extra attributes as JSON. A run with them is kept beside the plain one. */
  variant?: string;
  measuredAt: string;
  browser: string;
  figures: Figures;
}

const keyOf = ({ scenario, client, variant }: Result) => JSON.stringify([scenario, client, variant]);

export function loadResults(engine: Engine): Result[] {
  const path = pathOf(engine);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : [];
}

/** Replaces the earlier result of the same kind, and keeps the others. */
export function saveResult(engine: Engine, result: Result): void {
  const path = pathOf(engine);
  const others = loadResults(engine).filter((other) => keyOf(other) !== keyOf(result));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, JSON.stringify([...others, result]));
  renameSync(`${path}.${process.pid}`, path);
}
