import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ChromeLauncher, TestRunnerPlugin } from '@web/test-runner';

export interface PickRequest {
  /** The point in the viewport to click. */
  x: number;
  y: number;
  /** The contents of the files to choose, by name. */
  files: Record<string, string>;
}

/** Clicks as a person does and answers the browser's file dialog, neither of which a page's script can do. */
export function filePickerPlugin(): TestRunnerPlugin<PickRequest> {
  let directory: string;

  return {
    name: 'file-picker',
    async serverStart() {
      directory = await mkdtemp(join(tmpdir(), 'upload-progress-picked-'));
    },
    serverStop: () => rm(directory, { recursive: true, force: true }),
    async executeCommand({ command, payload, session }) {
      if (command === 'delete-picked-file') return rm(join(directory, payload as unknown as string)).then(() => true);
      if (command !== 'pick-files' || !payload) return undefined;

      const files = Object.entries(payload.files).map(([name, text]) => ({ path: join(directory, name), text }));
      await Promise.all(files.map(({ path, text }) => writeFile(path, text)));

      const page = (session.browser as ChromeLauncher).getPage(session.id);
      const [dialog] = await Promise.all([
        page.waitForFileChooser({ timeout: 10_000 }),
        // A click can overtake the request to intercept the dialog, and a page takes none before it has painted.
        page.evaluate(afterNextPaint).then(() => page.mouse.click(payload.x, payload.y)),
      ]);
      await dialog.accept(files.map(({ path }) => path));
      return true;
    },
  };
}

function afterNextPaint(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
}
