import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { hasNewMark, visibleMarks } from '../submit/error-marks.js';
import type { Extension, ExtensionContext } from './extension.js';

/** The server's markup never has this attribute, so a morph removes it. */
const MARK = 'data-upload-saved';
/** A render that comes later than this after a save is not that save's. */
const RENDER_MS = 5000;

interface ReplyDetail {
  success?: boolean;
  xhr?: XMLHttpRequest;
  requestConfig?: { elt: Element; verb: string };
  ctx?: { response: { status: number }; request: { method: string } };
}

/** The events by which each library tells of a reply before it renders it, and the element whose request has succeeded. */
const SAVES: Record<string, (detail: ReplyDetail, target: Element) => Element | false | undefined> = {
  'turbo:submit-end': ({ success }, target) => success && target,
  'htmx:beforeSwap': ({ xhr, requestConfig }) =>
    xhr!.status < 400 && requestConfig?.verb !== 'get' && requestConfig?.elt,
  'htmx:after:request': ({ ctx }, target) => ctx && ctx.response.status < 400 && ctx.request.method !== 'GET' && target,
};

/**
 * When Turbo or htmx renders a saved form anew, the element survives a morph, and a shared queue survives any render. The
 * uploads that were saved must not, or they would go with the next save too.
 */
class SavedForm {
  #sent: ManagedTransfer[] = [];
  #marks: string[] = [];
  #saved = false;
  #timer?: ReturnType<typeof setTimeout>;
  readonly #context: ExtensionContext;

  constructor(context: ExtensionContext) {
    const { host } = context;
    this.#context = context;
    const types = Object.keys(SAVES);
    host.addController({
      hostConnected: () => types.forEach((type) => addEventListener(type, this, true)),
      hostDisconnected: () => {
        for (const type of types) removeEventListener(type, this, true);
        if (host.binding.engine.shared) void this.#rendered();
      },
    });
    new MutationObserver(() => host.hasAttribute(MARK) || void this.#rendered()).observe(host, {
      attributeFilter: [MARK],
    });
  }

  handleEvent({ type, detail, target }: CustomEvent<ReplyDetail>): void {
    const { host } = this.#context;
    const { engine, owners } = host.binding;
    const sender = SAVES[type]!(detail, target as Element);
    if (!sender || (sender !== host.form && !(sender.matches('button, [type=submit]') && host.form?.contains(sender))))
      return;
    this.#sent = engine.list.ownedBy(owners).filter(({ state }) => state === 'done');
    this.#marks = visibleMarks(document);
    this.#saved = true;
    host.setAttribute(MARK, '');
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#saved = false;
      host.removeAttribute(MARK);
    }, RENDER_MS);
  }

  async #rendered(): Promise<void> {
    const { host, value } = this.#context;
    if (!this.#saved) return;
    this.#saved = false;
    // The new markup may list the files as existing, or show that the form was refused after all.
    await host.updateComplete;
    if (hasNewMark(visibleMarks(document), this.#marks)) return;
    value.quietly(() => {
      for (const row of this.#sent.splice(0)) if (!row.existing) host.binding.engine.withdraw(row, true);
    });
  }
}

export const savedForm = (context: ExtensionContext): Extension => (new SavedForm(context), {});
