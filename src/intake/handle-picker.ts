import { acceptList } from './accept.js';
import { fileHandles } from './file-handles.js';

type Picker = (options: object) => Promise<FileSystemFileHandle[]>;

/** Opens the picker that gives handles. Rejects where there is none, or it may not be used, as in a foreign frame. */
export async function pickWithHandles(multiple: boolean, accept?: string): Promise<File[]> {
  const patterns = acceptList(accept);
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
