import type { LitElement, ReactiveController } from 'lit';
import { localeWatchers } from '../../locales/registry.js';
import { loadShipped } from '../../locales/shipped.js';

/** Follows the nearest `lang`, through shadow roots, and fetches that language when the package has it. */
export class Language implements ReactiveController {
  tag = 'en';
  /** The language is written from right to left, and no `dir` as near as its `lang` says which way to go. */
  rightToLeft = false;
  #observer?: MutationObserver;
  readonly #host: LitElement;

  constructor(host: LitElement) {
    this.#host = host;
    host.addController(this);
  }

  hostConnected(): void {
    localeWatchers.add(this.#read);
    this.#observer ??= new MutationObserver(this.#read);
    for (let node: Node | undefined = this.#host; node; node = (node as Partial<ShadowRoot>).host) {
      this.#observer.observe((node = node.getRootNode()), { attributeFilter: ['lang', 'dir'], subtree: true });
    }
    this.#read();
  }

  hostDisconnected(): void {
    localeWatchers.delete(this.#read);
    this.#observer?.disconnect();
  }

  readonly #read = (): void => {
    let node: Partial<HTMLElement & ShadowRoot> | null | undefined = this.#host as Partial<HTMLElement & ShadowRoot>;
    let direction = node.dir;
    // An empty `lang` says that the language is unknown, so the search ends there too.
    while (node && !node.hasAttribute?.('lang')) {
      node = (node.parentNode ?? node.host) as typeof node;
      direction ||= node?.dir;
    }
    let tag = 'en';
    try {
      tag = Intl.getCanonicalLocales(node?.lang!.replace(/_/g, '-'))[0] ?? tag;
    } catch {
      // Not a language tag, so English it is.
    }
    const language = tag.split('-')[0]!;
    if (tag !== this.tag && language !== 'en') {
      // Without its table the element still works, in English.
      loadShipped(language).catch(() => {});
    }
    this.tag = tag;
    this.rightToLeft = !direction && /^(ar|fa|he|ur)$/.test(language);
    this.#host.requestUpdate();
  };
}
