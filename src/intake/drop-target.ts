import { isPagesOwn, watchPage } from './page-transfers.js';

const EVENTS = ['dragenter', 'dragover', 'dragleave', 'drop', 'paste'];
const MARK = 'data-upload-dragging';

export interface DropHandlers {
  /** Where files may be dropped besides the host: an element, a selector, or the document. */
  otherTarget(): EventTarget | string | null | undefined;
  enabled(): boolean;
  /** Whether the host is drawn. */
  visible(): boolean;
  /** Files are being dragged over a target, or no longer. */
  hover(over: boolean): void;
  give(data: DataTransfer): void;
}

/** A drop on one uploader must not also go to another that takes the whole page. */
const taken = new WeakSet<Event>();

/** Takes the files that are dropped or pasted on an element. Dragged text and links are left to the browser. */
export class DropTarget {
  /** What the drag entered last. Counting enters and leaves would go wrong when a row is removed under the pointer. */
  #entered?: EventTarget | null;
  #marked?: Element;
  /** The last event that was meant for it. */
  #heard?: Event;
  #listening?: AbortController;
  readonly #host: Element;
  readonly #handlers: DropHandlers;

  constructor(host: Element, handlers: DropHandlers) {
    this.#host = host;
    this.#handlers = handlers;
  }

  /** Starts or stops listening. The document hears for the other target, which may come and go, and the window, last of all, for the whole page. */
  listen(wanted: boolean): void {
    const host = this.#host;
    const page = host.ownerDocument;
    this.#listening?.abort();
    const { signal } = (this.#listening = new AbortController());
    if (wanted) {
      watchPage(page, signal);
      for (const type of EVENTS)
        for (const root of [host, page, page.defaultView]) root?.addEventListener(type, this, { signal });
    }
    this.#hover();
  }

  handleEvent(event: DragEvent & ClipboardEvent): void {
    const { type } = event;
    const data = event.dataTransfer ?? event.clipboardData;
    if (!(data?.types?.includes('Files') ?? data?.files)) return;
    const target = taken.has(event) ? undefined : this.#targetOf(event, data);
    const enabled = this.#handlers.enabled();
    // The drag has gone on to what is somebody else's.
    if (!target)
      return void (
        event.currentTarget === this.#host.ownerDocument.defaultView &&
        this.#heard !== event &&
        this.#hover()
      );
    if (type === 'paste' && !enabled) return;
    // Prevented even when not enabled: the browser would leave the page to show the file.
    event.preventDefault();
    this.#heard = event;
    if (enabled || target === this.#host) taken.add(event);
    if (type === 'dragleave') {
      // Entering a child comes before leaving its parent.
      if (event.target === this.#entered) this.#hover();
    } else if (type.startsWith('drag')) {
      data.dropEffect = enabled ? 'copy' : 'none';
      if (enabled) this.#hover(event.target, this.#otherTargetIn(event.composedPath() as Element[]));
    } else {
      this.#hover();
      if (enabled) this.#handlers.give(data);
    }
  }

  /** The host or its other target, if the event is meant for that. */
  #targetOf(event: Event, data: DataTransfer): Element | undefined {
    const host = this.#host;
    const page = host.ownerDocument;
    const path = event.composedPath() as Element[];
    const isPaste = event.type === 'paste';
    const isIn = (selector: string): boolean => path[0]!.matches?.(selector);
    // Office programs copy a picture along with text, and in a text field it is the text that is meant.
    if (isPagesOwn(event) || (isPaste && isIn(':read-write') && data.types.includes('text/plain'))) return;
    if (path.includes(host) && host !== page.documentElement) return host;
    const target = this.#otherTargetIn(path);
    const isNear = target && target !== page.documentElement;
    // An editor and a file input take files themselves.
    if (isIn(isNear ? '[type=file]' : '[type=file], :read-write:not(input, textarea)') || !this.#isInReach(path))
      return;
    if (isNear || (target && event.currentTarget === page.defaultView)) return target;
    if (isPaste && !isIn(':read-write') && host.matches(':focus-within, :hover')) return host;
  }

  #otherTargetIn(path: Element[]): Element | undefined {
    const given = this.#handlers.otherTarget();
    // The root element, unlike the body, reaches to the edges of the window, and unlike the document, can be marked.
    const other = [document, this.#host.ownerDocument, 'document', 'body'].includes(given as string) ? ':root' : given;
    // `:is()` forgives a bad selector, which would otherwise throw and take the host's own drops with it.
    return path.find((node) => (other && typeof other === 'string' ? node.matches?.(`:is(${other})`) : node === other));
  }

  /** Whether the person can see and use the host: it is not hidden, inert, or behind the modal that the event came from. */
  #isInReach(path: Element[]): boolean {
    let modal = path.find((node) => node.matches?.(':modal, [aria-modal=true]'));
    type Ancestor = Partial<HTMLElement & ShadowRoot> | null | undefined;
    for (
      let node = this.#host as Ancestor;
      node;
      node = (node.assignedSlot ?? node.parentNode ?? node.host) as Ancestor
    ) {
      if (node.inert) return false;
      if (node === modal) modal = undefined;
    }
    return !modal && this.#handlers.visible();
  }

  #hover(entered?: EventTarget | null, target?: Element): void {
    if (target !== this.#marked) {
      this.#marked?.removeAttribute(MARK);
      target?.setAttribute(MARK, '');
    }
    this.#marked = target;
    this.#entered = entered;
    this.#handlers.hover(Boolean(entered));
  }
}
