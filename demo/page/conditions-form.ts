/**
 * Keeps a form and the receiver's simulated conditions in step. Each select is named for a condition, and its options'
 * values are JSON.
 */
export function connectConditions(form: HTMLFormElement, errorOutput: HTMLElement): void {
  let lastExchange = Promise.resolve();

  // One at a time, so that quick changes reach the server in order.
  function synchronise(change: Record<string, unknown> = {}): void {
    const exchange = lastExchange.then(async () => {
      try {
        const conditions = await patchConditions(change);
        if (exchange === lastExchange) show(form, conditions);
        errorOutput.textContent = '';
      } catch {
        errorOutput.textContent = 'The demo server did not answer. Is “npm start” still running?';
      }
    });
    lastExchange = exchange;
  }

  form.addEventListener('change', ({ target }) => {
    if (target instanceof HTMLSelectElement && target.name) synchronise({ [target.name]: JSON.parse(target.value) });
  });
  // The conditions belong to the server, so another tab may have changed them.
  window.addEventListener('focus', () => synchronise());
  synchronise();
}

async function patchConditions(change: Record<string, unknown>): Promise<Record<string, unknown>> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch('/conditions', { method: 'PATCH', headers, body: JSON.stringify(change) });
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.json();
}

function show(form: HTMLFormElement, conditions: Record<string, unknown>): void {
  for (const [name, condition] of Object.entries(conditions)) {
    const select = form.elements.namedItem(name);
    if (!(select instanceof HTMLSelectElement)) continue;
    const value = JSON.stringify(condition);
    if (![...select.options].some((option) => option.value === value)) select.add(new Option(value));
    select.value = value;
  }
}
