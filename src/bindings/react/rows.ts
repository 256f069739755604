import { createElement, memo, useLayoutEffect, useSyncExternalStore, type ReactNode } from 'react';
import type { RowRenderer } from '../../element/templates/view.js';
import type { UploadProgress } from '../../element/upload-progress.js';
import type { Row } from '../../queue/snapshot.js';
import type { Transfer } from '../../transfer/transfer.js';
import type { JsxRowRenderer } from './props.js';

/** Gives each row in view a slot. React fills them from outside the shadow root, where the page's styles apply. */
export class RowSlots {
  element?: UploadProgress;
  /** The rows that the element drew last. */
  inView: Transfer[] = [];
  #drawn: Transfer[] = [];
  #listener?: () => void;
  readonly #slots = new WeakMap<Transfer, HTMLElement>();
  readonly #withUsual = new WeakSet<Transfer>();

  readonly renderRow: RowRenderer = (upload, usual) => {
    if (this.#drawn.push(upload) === 1) queueMicrotask(() => this.#publish());
    const slot = this.#slots.get(upload) ?? Object.assign(document.createElement('slot'), { name: upload.id });
    slot.style.display = 'block';
    this.#slots.set(upload, slot);
    return [this.#withUsual.has(upload) ? usual : '', slot];
  };

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listener = listener;
    return () => (this.#listener = undefined);
  };

  showUsual(upload: Transfer, shown: boolean): void {
    if (shown) this.#withUsual.add(upload);
    else this.#withUsual.delete(upload);
    this.element?.requestUpdate();
  }

  #publish(): void {
    const drawn = [...new Set(this.#drawn.splice(0))];
    if (drawn.length === this.inView.length && drawn.every((upload, index) => upload === this.inView[index])) return;
    this.inView = drawn;
    this.#listener?.();
  }
}

function Usual({ slots, upload }: { slots: RowSlots; upload: Transfer }): null {
  useLayoutEffect(() => {
    slots.showUsual(upload, true);
    return () => slots.showUsual(upload, false);
  }, [slots, upload]);
  return null;
}

interface RowsProps {
  slots: RowSlots;
  render: JsxRowRenderer;
}

/** The row is a prop so that this renders whenever its file changes. */
const OwnRow = memo(function OwnRow({ slots, render, row: { id, upload } }: RowsProps & { row: Row }): ReactNode {
  const usual = createElement(Usual, { slots, upload });
  const content = render(upload, usual);
  return createElement('div', { slot: id }, content === undefined ? usual : content);
});

function RowsInView({ inView, ...props }: RowsProps & { inView: Transfer[] }): ReactNode {
  const queue = props.slots.element!.transferQueue;
  const rows = useSyncExternalStore(queue.subscribe, () => queue.snapshot.uploads);
  const shown = new Set(inView);
  return rows
    .filter(({ upload }) => shown.has(upload))
    .map((row) => createElement(OwnRow, { ...props, row, key: row.id }));
}

/** The content of the rows in view. */
export function Rows(props: RowsProps): ReactNode {
  const { slots } = props;
  const read = (): Transfer[] => slots.inView;
  const inView = useSyncExternalStore(slots.subscribe, read, read);
  return inView.length ? createElement(RowsInView, { ...props, inView }) : null;
}
