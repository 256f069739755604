import type { CSSResult } from 'lit';

const sheets = new WeakMap<Document, Map<CSSResult, CSSStyleSheet>>();

/** Gives a shadow root these styles too. They come last, or at `index`. A sheet belongs to one document, so each document gets its own. */
export function addStyles(root: ShadowRoot, styles: CSSResult[], index = Infinity): void {
  const { ownerDocument: page } = root;
  const made = sheets.get(page) ?? new Map<CSSResult, CSSStyleSheet>();
  sheets.set(page, made);
  for (const style of page.defaultView && root.adoptedStyleSheets ? styles : []) {
    if (!made.has(style)) made.set(style, new page.defaultView!.CSSStyleSheet()).get(style)!.replaceSync(style.cssText);
    if (!root.adoptedStyleSheets.includes(made.get(style)!))
      root.adoptedStyleSheets.splice(index++, 0, made.get(style)!);
  }
}
