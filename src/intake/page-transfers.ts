/** The documents in which the drag under way began. The browser offers a dragged picture as a file. */
const dragSources = new WeakSet<Document>();
/** The drags and drops that the page has taken for itself. */
const handled = new WeakSet<Event>();

/** Follows the page's own drags and handlers, until the signal aborts. */
export function watchPage(page: Document, signal: AbortSignal): void {
  const listen = (types: string[], listener: (event: PointerEvent) => unknown, capture = true): void => {
    for (const type of types) page.addEventListener(type, listener as EventListener, { capture, signal });
  };
  listen(['dragstart'], (event) => event.defaultPrevented || dragSources.add(page), false);
  // A source that is removed in mid-drag gets no `dragend`, but the pointer is silent only for as long as the drag lasts.
  listen(['dragend', 'pointerdown'], () => dragSources.delete(page));
  listen(['pointerover'], ({ buttons }) => buttons || dragSources.delete(page));
  listen(['dragenter', 'dragover', 'drop'], (event) => {
    if (dragSources.has(page)) handled.add(event);
    if (event.type === 'drop') dragSources.delete(page);
    // Many pages prevent every drop on their body or above, only so that the browser does not open the file.
    const path = event.composedPath();
    const note = (heard: Event): unknown => heard.defaultPrevented && handled.add(heard);
    path[path.indexOf(page.body) - 1]?.addEventListener(event.type, note, { once: true });
  });
}

/** Whether a drag began in the page, or the page has handled the event. */
export function isPagesOwn(event: Event): boolean {
  return event.type === 'paste' ? event.defaultPrevented : handled.has(event);
}
