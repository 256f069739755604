import { engineOf } from '../queue/queue.js';
import type { TransferOptions } from '../transfer/transport.js';
import { attachDropZone } from '../upload/attach-drop-zone.js';
import { TransferQueue } from '../upload/transfer-queue.js';
import { LatestOptions } from './latest-options.js';

/** The queue of one component. Making it has no effects, so a framework may throw it away. */
export class ComponentQueue {
  readonly queue = new TransferQueue();
  readonly #options = new LatestOptions();

  configure(options: TransferOptions): void {
    const changes = this.#options.changes(options);
    if (Object.keys(changes).length) this.queue.configure(changes);
  }

  /** Without its component, as without an element, uploads go on, but files that nobody can start do not hold the page. */
  setMounted(present: boolean): void {
    engineOf(this.queue).reconfigure((owners) => owners.update(owners.main, { ...owners.main, present }));
  }
}

/** A function ref that makes its element the queue's drop zone. It may be given the same element again and again. */
export function dropRefFor(queue: TransferQueue): (element: Element | null) => void {
  let zone: Element | null = null;
  let detach: (() => void) | undefined;
  return (element) => {
    if (element === zone) return;
    detach?.();
    zone = element;
    detach = element ? attachDropZone(element, queue) : undefined;
  };
}
