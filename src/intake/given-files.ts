import { fileHandles } from './file-handles.js';

interface HandleItem extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

/** Takes the files that could be read, and stand-ins for those that could not. */
export type Receive = (files: File[], unreadable?: File[]) => void;

/** Hands on the files of a drop or a paste, with those in its folders. The items can be read only during the event. */
export function readGiven({ items }: DataTransfer, withHandles: boolean, receive: Receive): void {
  const given = [...items].flatMap((item: HandleItem): File | FileSystemEntry | [] => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return entry;
    const file = item.getAsFile();
    // Outside a secure context, some versions of Chromium crash the tab on this call.
    const handle = file && withHandles && isSecureContext && item.getAsFileSystemHandle?.().catch(() => {});
    if (handle) fileHandles.set(file, handle);
    return file ?? [];
  });
  const files = given.filter((one) => one instanceof File);
  if (files.length === given.length) return receive(files);
  import('./folders.js').then(
    ({ readFolders }) => readFolders(given, receive),
    () =>
      receive(
        files,
        given.flatMap((one) => (one instanceof File ? [] : new File([], one.name))),
      ),
  );
}
