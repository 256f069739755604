/** The name of a value's built-in class, such as `Date`. Unlike `instanceof`, it holds across frames. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isFile(value: unknown): value is File {
  return value instanceof File || classOf(value) === 'File';
}

export function isBlob(value: unknown): value is Blob {
  return value instanceof Blob || /^(File|Blob)$/.test(classOf(value));
}
