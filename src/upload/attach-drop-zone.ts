import { DropTarget } from '../intake/drop-target.js';
import { readGiven } from '../intake/given-files.js';
import { engineOf } from '../queue/queue.js';
import { admissionOf, type TransferQueue } from './transfer-queue.js';

/**
 * Adds the files and folders that are dropped or pasted on an element to a queue, and returns the function that stops that.
 * During a drag, the element has the attribute `data-upload-dragging`, and the queue's `snapshot.dragging` is true.
 */
export function attachDropZone(element: Element | Document, queue: TransferQueue): () => void {
  const page = (element as Partial<Document>).documentElement;
  const zone = page ?? (element as Element);
  const engine = engineOf(queue);
  const admission = admissionOf(queue);
  const target: DropTarget = new DropTarget(zone, {
    otherTarget: () => element,
    enabled: () => true,
    visible: () => zone.checkVisibility?.() ?? true,
    hover: (over) => admission.noteDrag(engine.owners.main, target, over),
    give: (data) => readGiven(data, Boolean(queue.options.persist), (...given) => admission.receive(...given)),
  });
  target.listen(true);
  return () => target.listen(false);
}
