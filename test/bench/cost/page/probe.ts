import type { Upload } from './client.js';

let files: File[] = [];
let longestTaskMs = 0;
let peakNodes = 0;

const sleep = (durationMs = 0) => new Promise((resolve) => setTimeout(resolve, durationMs));
const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** Every kind of node, in shadow roots too. */
function countNodes(node: Node): number {
  let count = 1;
  for (let child = node.firstChild; child; child = child.nextSibling) count += countNodes(child);
  return node instanceof Element && node.shadowRoot ? count + countNodes(node.shadowRoot) : count;
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  // Chromium reports no long task for code that DevTools runs, so the work gets a task of its own.
  await sleep();
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) longestTaskMs = Math.max(longestTaskMs, duration);
  }).observe({ type: 'longtask' });
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

function heldWidget() {
  return Object.assign(document.querySelector('upload-progress')!, { manual: true });
}

const probe = {
  async makeFiles(count: number, bytes: number) {
    const content = new Blob([crypto.getRandomValues(new Uint8Array(bytes))]);
    files = Array.from({ length: count }, (_, index) => new File([content], `file-${index}.bin`));
    // Blobs are registered in the background and in order, which must be over before the clock starts.
    await files.at(-1)!.arrayBuffer();
    await painted();
  },

  repeatFiles(times: number) {
    files = Array<File[]>(times).fill(files).flat();
  },

  takePickedFiles() {
    files = [...document.querySelector<HTMLInputElement>('#picker')!.files!];
  },

  /** Each is a file of its own, so that nothing can be done once for all. */
  copyPickedFiles(count: number) {
    const picked = document.querySelector<HTMLInputElement>('#picker')!.files!;
    files = Array.from(
      { length: count },
      (_, at) => new File([picked[at % picked.length]], `${at}.jpg`, { type: 'image/jpeg' }),
    );
  },

  upload: () =>
    timed(async () => {
      const uploaded = (window as unknown as { upload: Upload }).upload(files);
      // A list is at its fullest early on. Counting all the time would slow those with many nodes.
      const timer = setTimeout(() => (peakNodes = countNodes(document)), 500);
      await uploaded;
      clearTimeout(timer);
    }),

  /** Adds the files to our element without sending them, up to the paint that shows them. */
  async add() {
    const element = heldWidget();
    const durationMs = await timed(async () => {
      element.addFiles(files);
      await painted();
    });
    if (element.uploads.length !== files.length) throw new Error('Not every file was added.');
    return durationMs;
  },

  /** Drops the files on our element, without sending them, and waits for the paint that shows them all. */
  async drop() {
    const element = heldWidget();
    const dataTransfer = new DataTransfer();
    for (const file of files) dataTransfer.items.add(file);
    element.dispatchEvent(new DragEvent('dragenter', { dataTransfer, bubbles: true }));
    await sleep(500);
    return timed(async () => {
      element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      do await painted();
      while (element.uploads.length < files.length);
    });
  },

  /** The same, for files that the element's picker is given. */
  async pick() {
    const element = heldWidget();
    const input = element.querySelector('input')!;
    element.dispatchEvent(new Event('pointerenter'));
    await sleep(500);
    const chosen = new DataTransfer();
    for (const file of files) chosen.items.add(file);
    input.files = chosen.files;
    return timed(async () => {
      input.dispatchEvent(new Event('change', { bubbles: true }));
      do await painted();
      while (element.uploads.length < files.length);
    });
  },

  /** Fills our element to `limit`, and then offers it the files. */
  async overfill(limit: number) {
    const element = heldWidget();
    element.addFiles(Array(limit).fill(files[0]));
    await painted();
    let message = '';
    element.addEventListener('upload-reject', ({ detail }) => (message = detail.error.message), { once: true });
    const durationMs = await timed(async () => {
      element.addFiles(files);
      await painted();
    });
    return { durationMs, message, held: element.uploads.length };
  },

  async read() {
    // The last render, and the report of a long task, come after the work.
    await painted();
    await sleep(50);
    return { longestTaskMs, nodes: Math.max(peakNodes, countNodes(document)) };
  },
};

declare global {
  interface Window {
    probe: typeof probe;
  }
}
window.probe = probe;
