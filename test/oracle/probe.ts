// These functions run in the page, so they can use nothing from outside themselves.

/** Gives the page `count`. Its log is in `sessionStorage`, which outlives the document. */
export function installProbe(): void {
  const count = (what: string) => sessionStorage.setItem('log', `${sessionStorage.getItem('log') ?? ''}${what}\n`);
  Object.assign(window, { count });
  addEventListener('error', ({ message }) => count(`uncaught ${message}`));
  addEventListener('unhandledrejection', ({ reason }) => count(`uncaught ${reason}`));
  addEventListener('upload-start', () => count('upload-start'), true);
}

export function readPage() {
  const frames = [...document.querySelectorAll('iframe')].flatMap((frame) => frame.contentDocument ?? []);
  const text: string[] = [];
  for (const page of [document, ...frames]) {
    const walker = page.createTreeWalker(page, NodeFilter.SHOW_TEXT);
    const range = page.createRange();
    while (walker.nextNode()) {
      const node = walker.currentNode;
      const words = node.textContent!.replace(/\s+/g, ' ').trim();
      range.selectNode(node);
      if (words && range.getClientRects().length && !node.parentElement!.closest('upload-progress')) text.push(words);
    }
  }

  type Widget = Element & { updateComplete?: Promise<unknown>; uploads?: unknown[]; drawnRows?: number };
  const widget = document.querySelector<Widget>('upload-progress');
  // Before all its code is there, it takes a pick and tells the page later, and its rows may still move the page.
  const rows = widget?.uploads?.length ?? -1;
  void widget?.updateComplete?.then(() => (widget.drawnRows = rows));
  const busy = document.querySelector('[aria-busy=true]:not(upload-progress), .htmx-request, .htmx-settling');
  const save = document.querySelector<HTMLButtonElement>('#save');
  const files = document.querySelector<HTMLInputElement>('#files')?.files ?? [];
  return {
    origin: location.origin,
    documentId: ((document as { oracleId?: number }).oracleId ??= Math.random()),
    ready:
      [document, ...frames].every((page) => page.readyState === 'complete') && !busy && (!widget || widget.drawnRows === rows),
    directReply: !document.doctype || document.documentElement.hasAttribute('data-posted'),
    focused: document.activeElement?.id,
    ids: [...document.querySelectorAll('[id]')].map(({ id }) => `#${id}`),
    // The browser's own error pages have no storage.
    log: origin === 'null' ? null : (sessionStorage.getItem('log') ?? '').split('\n').slice(0, -1),
    shown: {
      address: location.href.replace(location.origin, ''),
      title: document.title,
      text,
      files: [...files].map(({ name }) => name),
      save: save ? (save.disabled ? 'disabled' : 'enabled') : 'missing',
    },
  };
}

export function dropOnWidget(files: { name: string; type: string; bytes: number[] }[]): void {
  const dataTransfer = new DataTransfer();
  for (const { name, type, bytes } of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
  const widget = document.querySelector('upload-progress')!;
  const target = widget.shadowRoot?.querySelector('[part~=dropzone]') ?? widget;
  for (const type of ['dragenter', 'dragover', 'drop']) {
    target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true, composed: true }));
  }
}
