import { find } from './find.js';

/** An empty value is a boolean attribute. */
type Attributes = Record<string, string>;

/** Keeps the uploader's attributes, and the source that shows them, in step with a form. */
export function connectSettings(form: HTMLFormElement, uploader: Element, source: HTMLElement): void {
  const protocol = find('#protocol', HTMLSelectElement);
  const chunkFormat = find('#chunk-format', HTMLSelectElement);
  const language = find('#language', HTMLSelectElement);
  const askServer = find('#ask-server', HTMLInputElement);
  const persist = find('#persist', HTMLInputElement);
  const fixed = find('#fixed', HTMLInputElement);
  let applied: Attributes = {};

  function apply(): void {
    find('#chunk-format-label', HTMLElement).hidden = protocol.value !== 'chunked';
    // A bucket cannot be asked, and a single request has nothing to go on from.
    askServer.disabled = protocol.value === 's3';
    persist.disabled = protocol.value === 'form' || protocol.value === 'raw';
    const attributes: Attributes = {
      ...attributesFor(protocol.value, chunkFormat.value),
      ...(isOn(askServer) && { 'progress-endpoint': '/progress' }),
      ...(isOn(persist) && { persist: '' }),
      ...(isOn(fixed) && { concurrency: '2' }),
      ...(language.value !== 'en' && { lang: language.value }),
    };
    for (const name of Object.keys(applied)) if (!(name in attributes)) uploader.removeAttribute(name);
    for (const [name, value] of Object.entries(attributes)) uploader.setAttribute(name, value);
    source.replaceChildren(...Object.entries(attributes).flatMap(([name, value]) => [' ', markUp(name, value)]));
    applied = attributes;
  }

  // The choices live in the address, because `persist` can go on only if they outlast the reload too.
  const saved = new URLSearchParams(location.search);
  for (const select of [protocol, chunkFormat, language]) {
    select.value = saved.get(select.id) ?? '';
    select.selectedIndex = Math.max(0, select.selectedIndex);
  }
  for (const box of [askServer, persist, fixed]) if (saved.has(box.id)) box.checked = saved.get(box.id) === 'true';

  form.addEventListener('change', ({ target }) => {
    const control = target as HTMLInputElement | HTMLSelectElement;
    saved.set(control.id, control instanceof HTMLInputElement ? String(control.checked) : control.value);
    history.replaceState(null, '', `?${saved}`);
    apply();
  });
  apply();
}

function isOn({ checked, disabled }: HTMLInputElement): boolean {
  return checked && !disabled;
}

function attributesFor(protocol: string, chunkFormat: string): Attributes {
  if (protocol === 'form') return { endpoint: '/upload' };
  if (protocol === 'raw') return { endpoint: '/upload', protocol };
  if (protocol !== 'chunked') return { endpoint: `/${protocol}`, protocol };
  const endpoint = `/chunked/${chunkFormat}`;
  return { endpoint, protocol, 'chunk-format': chunkFormat, 'cancel-endpoint': endpoint };
}

function markUp(name: string, value: string): HTMLElement {
  const attribute = Object.assign(document.createElement('span'), { className: 'attribute', textContent: name });
  if (value) attribute.append('=', Object.assign(document.createElement('i'), { textContent: `"${value}"` }));
  return attribute;
}
