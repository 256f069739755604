/** The handles of files that came with one. `persist` stores them, to open the file again after a reload. */
export const fileHandles = new WeakMap<File, Promise<FileSystemHandle | null | void>>();
