import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Download } from './browser.js';

export const newDownloadFolder = (): string => mkdtempSync(join(tmpdir(), 'upload-progress-downloads-'));

/** A download under way has a temporary name, and an empty file may hold its final one. */
export function takeFinished(folder: string): Download[] {
  const names = readdirSync(folder);
  const isUnfinished = (name: string) =>
    /^\.|\.(crdownload|part|wkdownload)$/.test(name) || !statSync(join(folder, name), { throwIfNoEntry: false })?.size;
  if (names.some(isUnfinished)) return [];
  return names.map((name) => {
    const bytes = readFileSync(join(folder, name));
    rmSync(join(folder, name));
    return { name, bytes };
  });
}
