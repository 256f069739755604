import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import '../../../src/index.js';
import type { Transfer } from '../../../src/index.js';
import { afterTest } from './cleanup.js';
import { eventually } from './wait.js';

export type Widget = HTMLElementTagNameMap['upload-progress'];

/** Puts an `<upload-progress>` on the page for this test. Its uploads are cancelled when the test ends. */
export async function mount(attributes: Record<string, string | number> = {}, innerHTML = ''): Promise<Widget> {
  const element = document.createElement('upload-progress');
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.innerHTML = innerHTML;
  document.body.append(element);
  afterTest(() => {
    element.cancel();
    element.remove();
  });
  await element.updateComplete;
  return element;
}

/** The shadow parts that have all the given names, as `::part(item failed)` would select them. */
export function parts(scope: Element, names: string): HTMLElement[] {
  const selector = names.replace(/\s*(\S+)/g, '[part~="$1"]');
  return [...(scope.shadowRoot ?? scope).querySelectorAll<HTMLElement>(selector)];
}

/** The first such part. It throws where there is none, so that `eventually` can wait for one. */
export function part(scope: Element, names: string): HTMLElement {
  const [found] = parts(scope, names);
  if (!found) throw new Error(`There is no part "${names}".`);
  return found;
}

/** The rendered text of an element, or of a widget's shadow tree, with plain single spaces. A live region is not seen. */
export function textOf(scope: Element): string {
  const elements = (scope.shadowRoot ? [...scope.shadowRoot.children] : [scope]) as HTMLElement[];
  const shown = elements.filter((element) => element.checkVisibility() && !element.ariaLive);
  return shown
    .map((element) => element.innerText)
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Waits for a button such as `cancel`, in the row of the given index, and clicks it. */
export async function clickInRow(element: Widget, action: string, row = 0): Promise<void> {
  (await eventually(() => part(parts(element, 'item')[row]!, `button ${action}`))).click();
}

/** Waits until the uploads of an element or a queue are in exactly these states. */
export async function untilStates(owner: { uploads: readonly Transfer[] }, ...states: Transfer['state'][]) {
  await eventually(() => {
    const errors = owner.uploads.flatMap(({ error }) => error?.message ?? []).join('; ');
    expect(statesOf(owner), errors).to.deep.equal(states);
  });
}

function statesOf(owner: { uploads: readonly Transfer[] }): Transfer['state'][] {
  return owner.uploads.map(({ state }) => state);
}

/** Really clicks `target`, and chooses files (contents by name) in the dialog that must open. */
export async function pick(target: Element, files: Record<string, string>): Promise<void> {
  const { x, y, width, height } = target.getBoundingClientRect();
  await executeServerCommand('pick-files', { x: x + width / 2, y: y + height / 2, files });
}

/** Drags files, or text, onto the drop area. Returns the events, to show which of them the element claimed. */
export function drop(element: Widget, dragged: File[] | string): { dragover: DragEvent; drop: DragEvent } {
  const dataTransfer = new DataTransfer();
  if (typeof dragged === 'string') dataTransfer.setData('text/plain', dragged);
  else for (const file of dragged) dataTransfer.items.add(file);

  const fire = (type: string) => {
    const event = new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true, composed: true });
    part(element, 'dropzone').dispatchEvent(event);
    return event;
  };
  fire('dragenter');
  return { dragover: fire('dragover'), drop: fire('drop') };
}
