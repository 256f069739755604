const EVENTS = ['dragenter', 'dragover', 'dragleave', 'drop', 'paste'];

export interface DropHandlers {
  /** Where files may be dropped besides the host: an element, a selector, or the document. */
  otherTarget(): EventTarget | string | null | undefined;
  enabled(): boolean;
  /** Files are being dragged over a target, or no longer. */
  hover(over: boolean): void;
  give(data: DataTransfer): void;
}

/** A drop on one uploader must not also go to another that takes the whole page. */
const taken = new WeakSet<Event>();

/** Takes the files that are dropped or pasted on an element. Dragged text and links are left to the browser. */
export class DropTarget {
  /** Entering a child comes before leaving its parent, so the drag has left only when this is back at 0. */
  #depth = 0;
  #marked?: Element;
  #roots: EventTarget[] = [];
  readonly #host: HTMLElement;
  readonly #handlers: DropHandlers;

  constructor(host: HTMLElement, handlers: DropHandlers) {
    this.#host = host;
    this.#handlers = handlers;
  }

  /** Listens while the host is in a page. The document hears for the other target, which may come and go. */
  sync(): void {
    const host = this.#host;
    const roots = host.isConnected ? [host, host.ownerDocument] : [];
    for (const type of EVENTS) {
      for (const root of this.#roots) root.removeEventListener(type, this);
      for (const root of roots) root.addEventListener(type, this);
    }
    this.#roots = roots;
    this.#hover(0);
  }

  handleEvent(event: DragEvent & ClipboardEvent): void {
    const { type } = event;
    const data = event.dataTransfer ?? event.clipboardData;
    if (!data?.types.includes('Files') || taken.has(event)) return;
    const path = event.composedPath();
    const other = this.#handlers.otherTarget();
    const target = path.find(
      (node) =>
        node === other ||
        (other &&
          typeof other === 'string' &&
          (node as Partial<Element>).matches?.(other.replace(/^(document|body)$/, ':root'))),
    );
    const enabled = this.#handlers.enabled();
    const aimed = target ?? path.includes(this.#host);
    if (type === 'paste') {
      // Office programs copy a picture along with text, and in a text field it is the text that is meant.
      const typing = (path[0] as Partial<Element>).matches?.(':read-write') && data.types.includes('text/plain');
      if (!enabled || typing || !(aimed || this.#host.matches(':focus-within, :hover'))) return;
    } else if (!aimed) return;
    // Prevented even when not enabled: the browser would leave the page to show the file.
    event.preventDefault();
    taken.add(event);
    if (type === 'dragover') data.dropEffect = enabled ? 'copy' : 'none';
    else if (enabled && type.startsWith('drag')) this.#hover(this.#depth + (type === 'dragenter' ? 1 : -1), target);
    else {
      this.#hover(0);
      if (enabled) this.#handlers.give(data);
    }
  }

  #hover(depth: number, target?: EventTarget): void {
    this.#depth = Math.max(0, depth);
    if (target instanceof Element) this.#marked = target;
    this.#marked?.toggleAttribute('data-upload-dragging', depth > 0);
    if (depth < 1) this.#marked = undefined;
    this.#handlers.hover(depth > 0);
  }
}
