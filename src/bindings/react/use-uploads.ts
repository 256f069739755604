import { useInsertionEffect, useMemo, useState, useSyncExternalStore } from 'react';
import type { Snapshot } from '../../queue/snapshot.js';
import type { TransferOptions } from '../../transfer/transport.js';
import { TransferQueue } from '../../upload/transfer-queue.js';
import { ComponentQueue, dropRefFor } from '../component-queue.js';

/** What `useUploads()` gives: the fields of a `Snapshot`, and these. */
export interface Uploads extends Snapshot {
  /** The queue, for commands such as `showPicker()` and `clear()`. */
  queue: TransferQueue;
  /** Put it in the `ref` of the element that takes drops and pastes. */
  dropRef: (element: Element | null) => void;
}

let empty: Snapshot | undefined;
const serverSnapshot = (): Snapshot => (empty ??= new TransferQueue().snapshot);

/** The state of a queue, for a view of your own. Given options, it makes a queue that lasts as long as the component. */
export function useUploads(source: TransferOptions | TransferQueue = {}): Uploads {
  const [own] = useState(() => new ComponentQueue());
  const queue = source instanceof TransferQueue ? source : own.queue;
  // These run before any ref or other effect can add a file, and StrictMode does not repeat them.
  useInsertionEffect(() => (source instanceof TransferQueue ? undefined : own.configure(source)));
  useInsertionEffect(() => {
    own.setMounted(true);
    return () => own.setMounted(false);
  }, [own]);
  const snapshot = useSyncExternalStore(queue.subscribe, () => queue.snapshot, serverSnapshot);
  const dropRef = useMemo(() => dropRefFor(queue), [queue]);
  return useMemo(() => ({ ...snapshot, queue, dropRef }), [snapshot, queue, dropRef]);
}
