import { sendMouse } from '@web/test-runner-commands';
import { afterTest } from './cleanup.js';
import { centreOf } from './disk-files.js';
import type { Widget } from './element.js';

/** Puts markup on the page, or in a shadow root, for this test, and waits for its uploaders. */
export async function mountMarkup(markup: string, { shadow = false } = {}) {
  const holder = document.body.appendChild(document.createElement('div'));
  const root = shadow ? holder.attachShadow({ mode: 'open' }) : holder;
  root.innerHTML = markup;
  const elements: Widget[] = [...root.querySelectorAll('upload-progress')];
  afterTest(() => {
    holder.remove();
    for (const element of elements) element.cancel();
  });
  await Promise.all(elements.map((element) => element.updateComplete));
  const find = <Found extends HTMLElement>(selector: string) => root.querySelector<Found>(selector)!;
  return { elements, element: elements[0]!, find };
}

/** Mounts a form, and records what each submit that reaches the page would send, in place of leaving the page. */
export async function mountForm(content: string, { attributes = '', shadow = false } = {}) {
  const mounted = await mountMarkup(`<form ${attributes}>${content}</form>`, { shadow });
  const form = mounted.find<HTMLFormElement>('form');
  const entries = (submitter?: HTMLElement | null) =>
    [...new FormData(form, submitter)].map(([name, value]) => `${name}=${value}`);
  const submits: string[][] = [];
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submits.push(entries(event.submitter));
  });
  return { ...mounted, form, entries, submits };
}

/** Really clicks, so that the browser runs microtasks between listeners and grants user activation. */
export async function click(target: Element): Promise<void> {
  target.scrollIntoView({ block: 'nearest' });
  const { x, y } = centreOf(target);
  await sendMouse({ type: 'click', position: [x, y] });
}
