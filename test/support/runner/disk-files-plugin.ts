import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ChromeLauncher, TestRunnerPlugin } from '@web/test-runner';

type Page = ReturnType<ChromeLauncher['getPage']>;

export interface DiskRequest {
  /** The point in the viewport. */
  x: number;
  y: number;
  /** The contents of the files, by path. What is given is each first segment: a file or a folder. */
  files: Record<string, string>;
  /** The events of a drag, all at that point. */
  steps?: ('dragEnter' | 'dragOver' | 'drop')[];
}

/** Gives a page real files and folders, by a drag or the folder dialog. Only Chromium's protocol can do either. */
export function diskFilesPlugin(): TestRunnerPlugin<DiskRequest> {
  let directory: string;

  async function write(files: DiskRequest['files']): Promise<string[]> {
    const root = await mkdtemp(join(directory, 'given-'));
    for (const [path, text] of Object.entries(files)) {
      await mkdir(dirname(join(root, path)), { recursive: true });
      if (path.endsWith('/')) await mkdir(join(root, path));
      else await writeFile(join(root, path), text);
    }
    return [...new Set(Object.keys(files).map((path) => join(root, path.split('/')[0]!)))];
  }

  const commands: Record<string, (page: Page, request: DiskRequest) => Promise<void>> = {
    async 'drag-from-disk'(page, { x, y, files, steps = [] }) {
      const data = { items: [], files: await write(files), dragOperationsMask: 1 };
      await page.evaluate(afterNextPaint);
      for (const step of steps) await page.mouse[step]({ x, y }, data);
    },
    async 'pick-folder'(page, { x, y, files }) {
      const paths = await write(files);
      const [dialog] = await Promise.all([
        page.waitForFileChooser({ timeout: 10_000 }),
        page.evaluate(afterNextPaint).then(() => page.mouse.click(x, y)),
      ]);
      await dialog.accept(paths);
    },
  };

  return {
    name: 'disk-files',
    async serverStart() {
      directory = await mkdtemp(join(tmpdir(), 'upload-progress-given-'));
    },
    serverStop: () => rm(directory, { recursive: true, force: true }),
    async executeCommand({ command, payload, session }) {
      if (!Object.hasOwn(commands, command) || !payload) return undefined;
      await commands[command]!((session.browser as ChromeLauncher).getPage(session.id), payload);
      return true;
    },
  };
}

function afterNextPaint(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
}
