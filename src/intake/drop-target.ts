const EVENTS = ['dragenter', 'dragover', 'dragleave', 'drop', 'paste', 'dragstart', 'dragend', 'pointerdown'];
const MARK = 'data-upload-dragging';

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

/** The documents in which the drag under way began. The browser offers a dragged picture as a file. */
const dragSources = new WeakSet<Document>();

/** Takes the files that are dropped or pasted on an element. Dragged text and links are left to the browser. */
export class DropTarget {
  /** What the drag entered last. Counting enters and leaves would go wrong when a row is removed under the pointer. */
  #entered?: EventTarget | null;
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
    this.#hover();
  }

  handleEvent(event: DragEvent & ClipboardEvent): void {
    const { type } = event;
    const page = this.#host.ownerDocument;
    // A source that is removed in mid-drag gets no `dragend`.
    if (type === 'dragend' || type === 'pointerdown') return void dragSources.delete(page);
    if (type === 'dragstart') return void (event.defaultPrevented || dragSources.add(page));
    if (dragSources.has(page) && type !== 'paste') return;
    const data = event.dataTransfer ?? event.clipboardData;
    if (!data?.types.includes('Files') || taken.has(event)) return;
    const path = event.composedPath() as Element[];
    const given = this.#handlers.otherTarget();
    // The root element, unlike the body, reaches to the edges of the window, and unlike the document, can be marked.
    const other = [document, page, 'document', 'body'].includes(given as string) ? ':root' : given;
    // `:is()` forgives a bad selector, which would otherwise throw and take the host's own drops with it.
    const target = path.find((node) =>
      other && typeof other === 'string' ? node.matches?.(`:is(${other})`) : node === other,
    );
    const enabled = this.#handlers.enabled();
    const aimed = target ?? path.includes(this.#host);
    if (type === 'paste') {
      // Office programs copy a picture along with text, and in a text field it is the text that is meant.
      const typing = path[0]!.matches?.(':read-write') && data.types.includes('text/plain');
      if (!enabled || typing || !(aimed || this.#host.matches(':focus-within, :hover'))) return;
    } else if (!aimed) return;
    // Prevented even when not enabled: the browser would leave the page to show the file.
    event.preventDefault();
    taken.add(event);
    if (type === 'dragleave') {
      // Entering a child comes before leaving its parent.
      if (event.target === this.#entered) this.#hover();
    } else if (type.startsWith('drag')) {
      data.dropEffect = enabled ? 'copy' : 'none';
      if (enabled) this.#hover(event.target, target);
    } else {
      this.#hover();
      if (enabled) this.#handlers.give(data);
    }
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
