/**
 * Where the worker's script is. The build puts the path of one finished file here, which an application's bundler
 * copies as it would a picture. Given `new SharedWorker(new URL(…))`, each would bundle it anew, and some drop options.
 */
export function defaultWorkerUrl(): string {
  return new URL('../../background-worker.ts', import.meta.url).href;
}
