import { createElement as h, memo } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { formatPercent, formatSpeed } from '../../../src/core.js';
import { useUploads, type Row, type Uploads } from '../../../src/react.js';

export interface Renders {
  list: number;
  rows: number;
  /** Renders of a row whose every field was as in its last render. */
  needless: number;
}

const renders: Renders = { list: 0, rows: 0, needless: 0 };
const lastContent = new Map<string, string>();
let shown: Uploads;
let onRender = (): void => {};

const FileRow = memo(function FileRow({ row }: { row: Row }) {
  const { name, state, progress } = row;
  const content = JSON.stringify({ ...row, upload: undefined });
  renders.rows++;
  if (lastContent.get(row.id) === content) renders.needless++;
  lastContent.set(row.id, content);
  return h('li', null, `${name} ${state} ${formatPercent(progress.percent)} ${formatSpeed(progress.speed)}`);
});

function FileList() {
  shown = useUploads({ endpoint: '/upload', multiple: true, manual: true });
  renders.list++;
  onRender();
  const rows = shown.uploads.map((row) => h(FileRow, { row, key: row.id }));
  return h('ul', null, rows);
}

let files: File[] = [];

/** Makes the files and draws the empty list, so that neither is measured. */
export function prepare(count: number, bytes: number): void {
  const content = new Blob([new Uint8Array(bytes)]);
  files = Array.from({ length: count }, (_, index) => new File([content], `${index}.bin`));
  flushSync(() => createRoot(document.querySelector('main')!).render(h(FileList)));
}

/** Resolves once React has mounted a row for every file, and the browser has painted them. */
export async function add(): Promise<void> {
  await new Promise<void>((resolve) => {
    onRender = resolve;
    shown.queue.addFiles(files);
  });
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Resolves once React has drawn every file as done. */
export async function upload(): Promise<Renders> {
  await new Promise<void>((resolve, reject) => {
    onRender = () => {
      if (shown.counts.failed) reject(new Error('An upload failed.'));
      if (shown.counts.done === files.length) resolve();
    };
    shown.queue.start();
  });
  await new Promise(requestAnimationFrame);
  return renders;
}
