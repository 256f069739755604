import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import type { Browser } from '../oracle/driver/browser.js';

/** A prime, so that a piece in the wrong place changes the digest. */
const BLOCK_BYTES = 65_521;

/** The bytes of the file that `Tab.add` makes. */
export function sampleBytes(size: number, seed = 1): Buffer {
  return Buffer.alloc(
    size,
    Uint8Array.from({ length: BLOCK_BYTES }, (_, index) => (index * seed) % 251),
  );
}

export function digestOf(size: number, seed = 1) {
  return { size, sha256: createHash('sha256').update(sampleBytes(size, seed)).digest('hex') };
}

/** The browser's own tab, or the second one, which is reached through the first. */
export class Tab {
  constructor(
    readonly browser: Browser,
    readonly origin: string,
    readonly handle = 'window',
  ) {}

  /** Runs code in the tab. `up` is its last element. */
  run(code: string) {
    const script = `{ const up = [...document.querySelectorAll('upload-progress')].at(-1); ${code} }`;
    return this.browser.evaluate((handle, script) => window[handle].eval(script), this.handle, script);
  }

  poll(code: string) {
    return expect.poll(() => this.run(code), { message: code });
  }

  async go(path: string): Promise<void> {
    await this.run(`window.old = true; void setTimeout(() => location.assign('${this.origin}${path}'))`);
    await this.#untilLoaded(path);
  }

  async openSecond(path: string): Promise<Tab> {
    await this.run(`document.querySelector('#open').value = '${path}'`);
    await this.browser.click('#open');
    const second = new Tab(this.browser, this.origin, 'tab');
    await second.#untilLoaded(path);
    return second;
  }

  close(): Promise<void> {
    return this.browser.evaluate(() => window.tab.close());
  }

  add(name: string, size: number, seed = 1): Promise<void> {
    return this.run(`
      const block = new Blob([Uint8Array.from({ length: ${BLOCK_BYTES} }, (_, index) => (index * ${seed}) % 251)]);
      const blocks = Array(Math.floor(${size} / block.size)).fill(block);
      void up.addFiles([new File([...blocks, block.slice(0, ${size} % block.size)], '${name}')]);`);
  }

  /** Each row's state, or the key of its error. */
  rows() {
    return this.poll(`up.uploads.map(({ state, error }) => state === 'failed' ? error.key : state)`);
  }

  warnsOnLeaving() {
    return this.poll(`!dispatchEvent(new Event('beforeunload', { cancelable: true }))`);
  }

  /** Polls what an expression makes of the stored `jobs` and the keys of the `copies`. */
  storage(expression = '[jobs.length, copies.length]') {
    return this.poll(
      inStorage(`const [reading, keys] = [stores('jobs').getAll(), stores('copies').getAllKeys()];
        result = () => { const [jobs, copies] = [reading.result, keys.result]; return ${expression}; };`),
    );
  }

  changeStorage(code: string): Promise<void> {
    return this.run(inStorage(code));
  }

  #untilLoaded(path: string) {
    const loaded = `!window.old && document.readyState === 'complete' && (!up || Boolean(up.uploads))`;
    return this.poll(`${loaded} && location.href`).toBe(this.origin + path);
  }
}

function inStorage(code: string): string {
  return `new Promise((resolve, reject) => {
    const opening = indexedDB.open('upload-progress-background');
    opening.onupgradeneeded = () => opening.transaction.abort();
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(['jobs', 'copies'], 'readwrite');
      const stores = (name) => transaction.objectStore(name);
      let result = () => null;
      ${code}
      transaction.oncomplete = () => resolve(result());
      opening.result.close();
    };
  })`;
}
