const DRAG_EVENTS = ['dragenter', 'dragover', 'dragleave', 'drop'];

export interface DropHandlers {
  enabled(): boolean;
  /** Files are being dragged over the target, or no longer. */
  hover(over: boolean): void;
  drop(data: DataTransfer): void;
}

/** Makes an element or the document take dropped files. Dragged text and links are left to the browser. */
export class DropTarget {
  #target?: EventTarget;
  /** Entering a child comes before leaving its parent, so the drag has left only when this is back at 0. */
  #depth = 0;
  readonly #handlers: DropHandlers;

  constructor(handlers: DropHandlers) {
    this.#handlers = handlers;
  }

  attach(target?: EventTarget): void {
    if (target === this.#target) return;
    for (const type of DRAG_EVENTS) {
      this.#target?.removeEventListener(type, this);
      target?.addEventListener(type, this);
    }
    this.#target = target;
    this.#depth = 0;
  }

  handleEvent(event: DragEvent): void {
    const { type, dataTransfer } = event;
    if (!dataTransfer?.types.includes('Files')) return;
    // Prevented even when not enabled: the browser would leave the page to show the file.
    event.preventDefault();
    const enabled = this.#handlers.enabled();
    if (type === 'dragover') dataTransfer.dropEffect = enabled ? 'copy' : 'none';
    else this.#depth = type === 'drop' ? 0 : Math.max(0, this.#depth + (type === 'dragenter' ? 1 : -1));
    this.#handlers.hover(enabled && this.#depth > 0);
    if (enabled && type === 'drop') this.#handlers.drop(dataTransfer);
  }
}
