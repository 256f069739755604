import { executeServerCommand } from '@web/test-runner-commands';
import { afterTest } from './cleanup.js';
import { openPage } from './frames.js';

/** A page with its own copy of the package, whose scripts a new deploy can remove from the server. */
export async function openDeployedPage() {
  const { id, url } = await executeServerCommand<{ id: string; url: string }, undefined>('create-deploy');
  const { page } = await openPage(`<script type="module" src="${url}"></script>`);
  await page.customElements.whenDefined('upload-progress');
  return {
    page,
    removeScripts: () => executeServerCommand('remove-deploy', id),
    async mount(attributes: Record<string, string | number>) {
      const element = page.document.createElement('upload-progress');
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
      page.document.body.append(element);
      afterTest(() => element.cancel());
      await element.updateComplete;
      return element;
    },
  };
}
