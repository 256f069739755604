import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';

// Stored names never start with a dot, so no upload can be mistaken for one of these.
const PARTIAL_NAME = /^\.(\d+)-[\da-f-]{36}\.part$/;

const unfinished = new Set<string>();

process.on('exit', () => {
  for (const path of unfinished) rmSync(path, { force: true, recursive: true });
});

/** A path for a file or a folder, which is deleted when the process exits. */
export function newPartialPath(directory: string): string {
  const path = join(directory, `.${process.pid}-${randomUUID()}.part`);
  unfinished.add(path);
  return path;
}

export async function removePartial(path: string): Promise<void> {
  await rm(path, { force: true, recursive: true });
  unfinished.delete(path);
}

/** Deletes what a killed process left, and spares the files of another server that shares the folder. */
export function removeOrphanedPartials(directory: string): void {
  if (!existsSync(directory)) return;
  for (const name of readdirSync(directory)) {
    const owner = PARTIAL_NAME.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) rmSync(join(directory, name), { force: true, recursive: true });
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
