// Stands for the package on a recipe's page, and uploads the files that the test posts from its own origin.
import '../../../src/index.js';

export * from '../../../src/index.js';

export interface Order {
  files: File[];
  /** The folder that the files were picked with. A message does not carry their paths. */
  folder?: string;
  /** An attribute of the recipe to leave out, to show that it is needed. */
  without?: string;
  attributes?: Record<string, string>;
  /** Types this title, adds the files and sends the form. */
  submit?: string;
  /** First presses the button that chooses the last files again. */
  restore?: boolean;
  /** Only asks what the page shows. */
  look?: boolean;
}

export interface Outcome {
  state: string;
  code?: string;
  status?: number;
  body?: { id?: string; name?: string };
  reference?: string;
  retries: number;
  /** The error that the row shows. */
  shown?: string;
}

async function submitForm(element, { files, submit, restore }: Order) {
  await element.updateComplete;
  if (restore) element.shadowRoot.querySelector('[part~=restore]').click();
  if (files.length) element.addFiles(files);
  document.querySelector('[name*=title]').value = submit;
  document.body.dataset.submitted = '';
  document.querySelector('button, [type=submit]').click();
}

/** What a page shows, unless it is still the one that was submitted. */
function look(element) {
  if ('submitted' in document.body.dataset || document.readyState !== 'complete') return;
  return {
    text: document.body.innerText,
    path: location.pathname,
    title: document.querySelector('[name*=title]')?.value,
    chosen: element?.uploads.map(({ name }) => name),
    offered: Boolean(element?.shadowRoot.querySelector('[part~=restore]')),
  };
}

addEventListener('message', async ({ data, ports: [port] }: MessageEvent<Order>) => {
  if (!port) return;
  const element = document.querySelector('upload-progress')!;
  if (data.look) return port.postMessage(look(element));
  for (const entry of Object.entries(data.attributes ?? {})) element.setAttribute(...entry);
  if (data.submit !== undefined) return port.postMessage(await submitForm(element, data));
  if (data.without) element.removeAttribute(data.without);
  Object.assign(element, { retryDelay: 0.01, noUnloadWarning: true });
  let retries = 0;
  element.addEventListener('upload-state', ({ detail }) => (retries += Number(detail.upload.state === 'retrying')));
  for (const file of data.folder ? data.files : [])
    Object.defineProperty(file, 'webkitRelativePath', { value: `${data.folder}/${file.name}` });
  const uploads = element.addFiles(data.files);
  await Promise.allSettled(uploads.map(({ finished }) => finished));

  const rows = () => [...element.shadowRoot!.querySelectorAll('[part~="item"]')];
  // A long list renders only its first rows.
  while (!uploads.slice(0, 5).every(({ state }, index) => rows()[index]?.part.contains(state))) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  port.postMessage(
    uploads.map(({ state, error, response }, index) => ({
      state,
      code: error?.code,
      status: error?.status,
      body: response?.body,
      reference: response?.reference,
      retries,
      shown: rows()[index]?.querySelector<HTMLElement>('[part~="error"]')?.innerText.trim(),
    })),
  );
});
