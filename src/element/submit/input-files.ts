import { isWatcher } from './watch-content.js';

// Testing Library lays a list of its own over an input's `files`, and jsdom has no `DataTransfer` to make a real one.

function laidOver(input: HTMLInputElement): FileList | undefined {
  const own = Object.getOwnPropertyDescriptor(input, 'files');
  return own && !isWatcher(own) ? input.files! : undefined;
}

/** Reads an input's files without going through `watchContent`. */
export function readFiles(input: HTMLInputElement): FileList {
  return laidOver(input) ?? Reflect.get(Object.getPrototypeOf(input) as HTMLInputElement, 'files', input)!;
}

/** Sets them likewise. */
export function writeFiles(input: HTMLInputElement, files: File[]): void {
  if (laidOver(input) || !('DataTransfer' in window)) {
    const value = Object.assign([...files], { item: (index: number) => files[index] ?? null });
    Object.defineProperty(input, 'files', { configurable: true, value });
    return;
  }
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  Reflect.set(Object.getPrototypeOf(input) as HTMLInputElement, 'files', transfer.files, input);
}
