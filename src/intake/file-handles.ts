/** The handles of files that came with one. `persist` stores them, to open the file again after a reload. */
export const fileHandles = new WeakMap<File, Promise<FileSystemHandle | null | void>>();

interface HandleItem extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

/** The dropped files. Their handles can be asked for only during the event. */
export function droppedFiles({ items }: DataTransfer, withHandles: boolean): File[] {
  return [...items].flatMap((item: HandleItem) => {
    const file = item.getAsFile();
    // Outside a secure context, some versions of Chromium crash the tab on this call.
    const handle = file && withHandles && isSecureContext && item.getAsFileSystemHandle?.().catch(() => {});
    if (handle) fileHandles.set(file, handle);
    return file ?? [];
  });
}

type Picker = (options: object) => Promise<FileSystemFileHandle[]>;

/** Opens the picker that gives handles. Rejects where there is none, or it may not be used, as in a foreign frame. */
export async function pickWithHandles(multiple: boolean, accept = ''): Promise<File[]> {
  const patterns = accept.toLowerCase().match(/[^\s,]+/g) ?? [];
  const types = Object.fromEntries(
    patterns.filter((pattern) => pattern.includes('/')).map((type) => [type, [] as string[]]),
  );
  const extensions = patterns.filter((pattern) => pattern.startsWith('.'));
  if (extensions.length) types['application/x-accepted'] = extensions;
  const { showOpenFilePicker } = window as unknown as { showOpenFilePicker: Picker };
  const handles = await showOpenFilePicker({ multiple, types: patterns.length ? [{ accept: types }] : [] });
  return Promise.all(
    handles.map(async (handle) => {
      const file = await handle.getFile();
      fileHandles.set(file, Promise.resolve(handle));
      return file;
    }),
  );
}
