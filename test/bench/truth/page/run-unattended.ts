import type { PageRecord } from '../run.js';
import type { Settings } from './client.js';

export interface Orders {
  names: string[];
  settings: Settings;
}

export type Outcome = { record: PageRecord } | { error: string };

const ask = async <Value>(path: string): Promise<Value> => (await fetch(path)).json();
const tell = (outcome: Outcome) => fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) });

async function fillInput(names: string[]): Promise<void> {
  const transfer = new DataTransfer();
  for (const name of names) transfer.items.add(new File([await (await fetch(`/files/${name}`)).blob()], name));
  document.querySelector<HTMLInputElement>('#files')!.files = transfer.files;
}

/** Does from inside the page what an automation protocol does from outside. */
export async function runUnattended(): Promise<void> {
  try {
    // The element's script comes after this one.
    await new Promise((resolve) => addEventListener('load', resolve));
    const { names, settings } = await ask<Orders>('/orders');
    await fillInput(names);
    window.truth.prepare(settings);
    await tell({ record: await window.truth.measure(await ask<number>('/start')) });
  } catch (error) {
    await tell({ error: String(error) });
  }
}
