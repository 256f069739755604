/** What a history entry that shows a reply has as its state. */
interface ReplyState {
  replyDepth?: number;
}

/**
 * Adds a history entry for a reply that is about to be shown at the same address. Back then gives the page as it is now,
 * with all that was typed and picked, as it does after a native submit.
 */
export function keepPageForBack(view: Window): void {
  const { history, location } = view;
  const { href } = location;
  const depthNow = (): number => (history.state as ReplyState | null)?.replyDepth ?? 0;
  const depth = depthNow();
  const restore = snapshotOf(view);
  const onTraverse = (): void => {
    if (location.href !== href || depthNow() > depth) return;
    view.removeEventListener('popstate', onTraverse);
    restore();
  };
  history.pushState({ replyDepth: depth + 1 } satisfies ReplyState, '');
  view.addEventListener('popstate', onTraverse);
}

/** Gives the function that puts the page's present nodes back. */
function snapshotOf({ document }: Window): () => void {
  const { documentElement: root, head, body } = document;
  const inHead = [...head.children];
  const attributes = [...root.attributes].map(({ name, value }) => [name, value] as const);
  return () => {
    // Those that stayed are not moved: a style would lose the rules that a script gave it.
    for (const element of [...head.children])
      if (!inHead.includes(element) && element.localName !== 'script') element.remove();
    inHead.forEach((element, index) => {
      if (!element.isConnected) head.insertBefore(element, head.children[index] ?? null);
    });
    for (const name of root.getAttributeNames()) root.removeAttribute(name);
    for (const [name, value] of attributes) root.setAttribute(name, value);
    document.body = body;
  };
}
