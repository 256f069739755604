import { createHash } from 'node:crypto';
import { closeSync, openSync, renameSync, rmSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nameForCopy, safeName } from './file-names.js';
import { newPartialPath, removeOrphanedPartials, removePartial } from './partial-files.js';
import { Problem } from './problem.js';
import type { Body } from './request-body.js';

/** Bytes on disk that have no visible name yet. */
export interface Draft {
  readonly size: number;
  readonly sha256: string;
  /** Stores the bytes under a safe, unused form of `name`, and returns that. */
  keep(name: string): string;
  /** Deletes the bytes, unless they were kept. */
  release(): Promise<void>;
}

export class Storage {
  readonly #directory: string;
  readonly #maxBytes: number;

  constructor(directory: string, maxBytes: number) {
    this.#directory = directory;
    this.#maxBytes = maxBytes;
    removeOrphanedPartials(directory);
  }

  checkSize(bytes: number): void {
    if (bytes <= this.#maxBytes) return;
    throw new Problem(413, `The server takes files of up to ${this.#maxBytes.toLocaleString('en')} bytes.`);
  }

  async write(body: Body): Promise<Draft> {
    // Made for each file, because people empty the folder by deleting it.
    await mkdir(this.#directory, { recursive: true });
    const path = newPartialPath(this.#directory);
    const hash = createHash('sha256');
    let size = 0;

    const measure = (chunk: Buffer): Buffer => {
      size += chunk.length;
      this.checkSize(size);
      hash.update(chunk);
      return chunk;
    };
    async function* measured(): Body {
      for await (const chunk of body) yield measure(chunk);
    }

    try {
      await writeFile(path, measured(), { flag: 'wx' });
    } catch (error) {
      await removePartial(path);
      throw error;
    }
    return {
      size,
      sha256: hash.digest('hex'),
      keep: (name) => this.#publish(path, safeName(name)),
      release: () => removePartial(path),
    };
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
