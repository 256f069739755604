import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Run } from '../run.js';
import type { Figures } from './figures.js';

const PATH = fileURLToPath(new URL('../../../../.cache/bench/truth.json', import.meta.url));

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

export function loadResults(): Result[] {
  return existsSync(PATH) ? JSON.parse(readFileSync(PATH, 'utf8')) : [];
}

/** Replaces the earlier result of the same kind, and keeps the others. */
export function saveResult(result: Result): void {
  const others = loadResults().filter((other) => keyOf(other) !== keyOf(result));
  mkdirSync(dirname(PATH), { recursive: true });
  writeFileSync(`${PATH}.${process.pid}`, JSON.stringify([...others, result]));
  renameSync(`${PATH}.${process.pid}`, PATH);
}
