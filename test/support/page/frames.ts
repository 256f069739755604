import { executeServerCommand } from '@web/test-runner-commands';
import { afterTest } from './cleanup.js';

/** Opens a page in a frame, where no script has run yet. `problems` gathers its errors and policy violations. */
export async function openPage(body: string, headers: Record<string, string> = {}) {
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><body>${body}`;
  const frame = Object.assign(document.createElement('iframe'), { width: '700', height: '550' });
  frame.src = await executeServerCommand('create-page', { html, headers });
  await new Promise((resolve) => {
    frame.onload = resolve;
    document.body.append(frame);
  });
  afterTest(() => frame.remove());

  const page = frame.contentWindow as typeof window;
  const problems: string[] = [];
  page.addEventListener('error', ({ message }) => problems.push(message));
  page.addEventListener('unhandledrejection', ({ reason }) => problems.push(String(reason)));
  page.addEventListener('securitypolicyviolation', (event) =>
    problems.push(`${event.violatedDirective} ${event.blockedURI} ${event.sample}`.trim()),
  );
  page.console.error = (...message) => problems.push(message.join(' '));

  return {
    page,
    problems,
    element: page.document.querySelector('upload-progress')!,
    /** A file as that page would be given it. */
    adopt: (file: File) => new page.File([file], file.name, { type: file.type }),
    /** Runs the script that registers the element. */
    async upgrade() {
      const script = Object.assign(page.document.createElement('script'), { type: 'module' });
      const url = await executeServerCommand<string, undefined>('build-element');
      // Trusted Types would refuse a plain string here.
      const policy = page.trustedTypes?.createPolicy('test', { createScriptURL: (text: string) => text });
      script.src = policy?.createScriptURL(url) ?? url;
      page.document.head.append(script);
      await page.customElements.whenDefined('upload-progress');
    },
  };
}
