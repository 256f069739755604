import { executeServerCommand } from '@web/test-runner-commands';
import type { Device } from '../runner/device-plugin.js';
import { afterTest } from './cleanup.js';
import { mount, part, untilStates, type Widget } from './element.js';
import { stagedTransport } from './staged-transport.js';
import { eventually } from './wait.js';
import type { TransferState } from '../../../src/index.js';

/** The input of the README's first example. */
export const PHOTO_INPUT = '<input type="file" name="photos" accept="image/*" multiple>';

export const HELD_STATES: TransferState[] = [
  'done',
  'failed',
  'sending',
  'waiting',
  'receiving',
  'preparing',
  'paused',
  'cancelled',
  'retrying',
];

/** A widget with one file in each of the states, where they stay. */
export async function mountStaged(
  states: TransferState[],
  attributes: Record<string, string | number> = {},
  { content = PHOTO_INPUT, ending = '.jpg' } = {},
): Promise<Widget> {
  const element = await mount({ endpoint: '/upload', concurrency: 20, 'stall-timeout': 0, ...attributes }, content);
  element.transport = stagedTransport;
  element.addFiles(states.map((state) => new File([new Uint8Array(300_000)], state + ending)));
  await untilStates(element, ...states);
  if (!attributes.variant) await eventually(() => states.map((state) => part(element, `item ${state}`)));
  await element.updateComplete;
  return element;
}

/** Emulates a device for this test, or skips the test in a browser that cannot. */
export async function emulate(test: { skip(): void }, device: Device): Promise<void> {
  if (!(await executeServerCommand('emulate-device', device))) test.skip();
  afterTest(() => executeServerCommand('emulate-device', {}));
}
