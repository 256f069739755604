import { executeServerCommand } from '@web/test-runner-commands';
import type { DiskRequest } from '../runner/disk-files-plugin.js';
import { engine } from './engines.js';

type Files = DiskRequest['files'];

/** `it`, for a test that needs a real drag or folder dialog. Other engines list it as skipped. */
export const itInChromium = engine === 'chromium' ? it : it.skip;

export function centreOf(target: Element): { x: number; y: number } {
  const { x, y, width, height } = target.getBoundingClientRect();
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
}

/** Really drags files and folders (contents by path) onto `target`. By default it drops them too. */
export async function dragFromDisk(
  target: Element,
  files: Files,
  steps: DiskRequest['steps'] = ['dragEnter', 'dragOver', 'drop'],
): Promise<void> {
  await executeServerCommand('drag-from-disk', { ...centreOf(target), files, steps });
}

/** Really clicks `target`, and chooses the folder that holds these files in the dialog that must open. */
export async function pickFolder(target: Element, files: Files): Promise<void> {
  await executeServerCommand('pick-folder', { ...centreOf(target), files });
}
