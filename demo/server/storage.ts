import { createHash } from 'node:crypto';
import { closeSync, constants, createReadStream, openSync, renameSync, rmSync } from 'node:fs';
import { copyFile, link, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nameForCopy, safeName } from './file-names.js';
import { newPartialPath, removeOrphanedPartials, removePartial } from './partial-files.js';
import { Problem } from './problem.js';
import type { Body } from './request-body.js';

/** Bytes on disk that have no visible name yet. */
export interface Draft {
  readonly size: number;
  readonly sha256: string;
  read(): Body;
  /** Adds bytes at the end. If that fails, all are deleted. */
  append(body: Body): Promise<void>;
  /** Stores the bytes under a safe, unused form of `name`, and returns that. */
  keep(name: string): string;
  /** Deletes the bytes, unless they were kept. */
  release(): Promise<void>;
}

export class Storage {
  readonly #directory: string;
  readonly maxBytes: number;

  constructor(directory: string, maxBytes: number) {
    this.#directory = directory;
    this.maxBytes = maxBytes;
    removeOrphanedPartials(directory);
  }

  checkSize(bytes: number): void {
    if (bytes <= this.maxBytes) return;
    throw new Problem(413, `The server takes files of up to ${this.maxBytes.toLocaleString('en')} bytes.`);
  }

  async write(body: Body): Promise<Draft> {
    // Made for each file, because people empty the folder by deleting it.
    await mkdir(this.#directory, { recursive: true });
    const path = this.scratchPath();
    const hash = createHash('sha256');
    let size = 0;

    const measure = (chunk: Buffer): Buffer => {
      size += chunk.length;
      this.checkSize(size);
      hash.update(chunk);
      return chunk;
    };
    async function* measured(source: Body): Body {
      for await (const chunk of source) yield measure(chunk);
    }
    async function add(source: Body, flag: string | number): Promise<void> {
      try {
        await writeFile(path, measured(source), { flag });
      } catch (error) {
        await removePartial(path);
        throw error;
      }
    }

    await add(body, 'wx');
    return {
      get size() {
        return size;
      },
      get sha256() {
        return hash.copy().digest('hex');
      },
      read: () => createReadStream(path),
      // Not the flag "a", which would start a deleted file anew and so lose its beginning unnoticed.
      append: (more) => add(more, constants.O_WRONLY | constants.O_APPEND),
      keep: (name) => this.#publish(path, safeName(name)),
      release: () => removePartial(path),
    };
  }

  /** A hidden path for a file or a folder, which lasts no longer than the process. */
  scratchPath(): string {
    return newPartialPath(this.#directory);
  }

  /** Stores a file that another store has finished and still needs, under a safe, unused form of `name`. */
  async adopt(source: string, name: string): Promise<string> {
    const path = this.scratchPath();
    try {
      // Not every file system has hard links.
      await link(source, path).catch(() => copyFile(source, path));
      return this.#publish(path, safeName(name));
    } finally {
      await removePartial(path);
    }
  }

  // Synchronous, so that a shutdown cannot come between claiming a name and filling it.
  #publish(partialPath: string, name: string): string {
    for (let copy = 1; ; copy++) {
      const id = nameForCopy(name, copy);
      const path = join(this.#directory, id);
      if (!claim(path)) continue;
      try {
        renameSync(partialPath, path);
        return id;
      } catch (error) {
        rmSync(path, { force: true });
        throw error;
      }
    }
  }
}

/** Renaming overwrites silently. An exclusive create lets the file system settle races, between processes too. */
function claim(path: string): boolean {
  try {
    closeSync(openSync(path, 'wx'));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}
