/** Uploads files to `/upload`, and resolves when all are done. */
export type Upload = (files: File[]) => Promise<unknown>;

/** Hands a client to the benchmark, which calls it from outside the bundle. */
export function offer(upload: Upload): void {
  Object.assign(window, { upload });
}

/** Resolves once `subscribe`'s first callback has been called `count` times, and rejects with its second. */
export function untilAllDone(count: number, subscribe: (done: () => void, fail: (error: unknown) => void) => void) {
  return new Promise<void>((resolve, reject) => subscribe(() => --count || resolve(), reject));
}
