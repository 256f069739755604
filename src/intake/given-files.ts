import { onDemand } from '../platform/on-demand.js';
import { toTransferError } from '../transfer/errors.js';
import type { LeftOut } from '../transfer/owner.js';
import { fileHandles } from './file-handles.js';

const loadFolders = onDemand(() => import('./folders.js'), 'readFolders');

interface HandleItem extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

/** Takes the files that could be read, and what brought none. */
export type Receive = (files: File[], leftOut?: LeftOut[]) => void;

/** Hands on the files of a drop or a paste, with those in its folders. The items can be read only during the event. */
export function readGiven({ items, files: plain }: DataTransfer, withHandles: boolean, receive: Receive): void {
  // The stand-ins for a `DataTransfer` that tests use have only some of its members.
  if (!items?.length) return receive([...plain]);
  const files: File[] = [];
  const folders: FileSystemEntry[] = [];
  for (const item of items as Iterable<HandleItem>) {
    const entry = item.webkitGetAsEntry?.();
    const file = item.getAsFile();
    if (entry?.isDirectory) folders.push(entry);
    else if (file) {
      files.push(file);
      // Outside a secure context, some versions of Chromium crash the tab on this call.
      const handle = withHandles && isSecureContext && item.getAsFileSystemHandle?.().catch(() => {});
      if (handle) fileHandles.set(file, handle);
    }
  }
  if (!folders.length) return receive(files);
  loadFolders()
    .then(({ readFolders }) => readFolders([...folders, ...files]))
    .then(
      (found) => receive(found.files, found.leftOut),
      (thrown: unknown) =>
        receive(
          files,
          folders.map(({ name }) => ({ name, error: toTransferError(thrown, 'Reading a folder') })),
        ),
    );
}
