import { isFile } from '../platform/class-of.js';
import { TransferError, unreadableError } from '../transfer/errors.js';
import type { LeftOut } from '../transfer/owner.js';
import { isHousekeeping } from './accept.js';

export interface FolderContents {
  files: File[];
  leftOut: LeftOut[];
}

let collator: Intl.Collator | undefined;

function byName(a: FileSystemEntry, b: FileSystemEntry): number {
  return (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(a.name, b.name);
}

/** Each call gives at most 100 entries, and only an empty answer is the end. */
async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (!some.length) return entries.sort(byName);
    entries.push(...some);
  }
}

/** Walks folders to any depth. Each file gets the `webkitRelativePath` that the folder picker would have given it. */
export async function readFolders(given: (File | FileSystemEntry)[]): Promise<FolderContents> {
  const leftOut: LeftOut[] = [];
  const read = async (entry: File | FileSystemEntry): Promise<File[]> => {
    if (isFile(entry)) return [entry];
    const path = entry.fullPath.replace(/^\//, '');
    try {
      if (entry.isDirectory) return await readAll(await entriesOf(entry as FileSystemDirectoryEntry));
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      return [Object.defineProperty(file, 'webkitRelativePath', { value: path })];
    } catch {
      leftOut.push({ name: path, error: unreadableError() });
      return [];
    }
  };
  const readAll = async (entries: typeof given): Promise<File[]> => (await Promise.all(entries.map(read))).flat();
  const readGiven = async (entry: (typeof given)[number]): Promise<File[]> => {
    const files = await read(entry);
    const isToldOf = leftOut.some(({ name }) => name.split('/')[0] === entry.name);
    if (!isFile(entry) && !isToldOf && files.every(isHousekeeping)) {
      leftOut.push({ name: entry.name, error: new TransferError('too-small', 'errorEmptyFolder') });
      return [];
    }
    return files;
  };
  return { files: (await Promise.all(given.map(readGiven))).flat(), leftOut };
}
