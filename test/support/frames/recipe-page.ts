// Stands for the package on a recipe's page, and uploads the files that the test posts from its own origin.
import '../../../src/index.js';

export * from '../../../src/index.js';

export interface Order {
  files: File[];
  /** An attribute of the recipe to leave out, to show that it is needed. */
  without?: string;
}

export interface Outcome {
  state: string;
  code?: string;
  status?: number;
  body?: { id?: string; name?: string };
  retries: number;
  /** The error that the row shows. */
  shown?: string;
}

addEventListener('message', async ({ data, ports: [port] }: MessageEvent<Order>) => {
  if (!port) return;
  const element = document.querySelector('upload-progress')!;
  if (data.without) element.removeAttribute(data.without);
  Object.assign(element, { retryDelay: 0.01, noUnloadWarning: true });
  let retries = 0;
  element.addEventListener('upload-state', ({ detail }) => (retries += Number(detail.upload.state === 'retrying')));
  const uploads = element.addFiles(data.files);
  await Promise.allSettled(uploads.map(({ finished }) => finished));

  const rows = () => [...element.shadowRoot!.querySelectorAll('[part~="item"]')];
  while (!uploads.every(({ state }, index) => rows()[index]?.part.contains(state))) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  port.postMessage(
    uploads.map(({ state, error, response }, index) => ({
      state,
      code: error?.code,
      status: error?.status,
      body: response?.body,
      retries,
      shown: rows()[index].querySelector<HTMLElement>('[part~="error"]')?.innerText.trim(),
    })),
  );
});
