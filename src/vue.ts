import {
  computed,
  onScopeDispose,
  shallowRef,
  toValue,
  watchEffect,
  type ComponentPublicInstance,
  type ComputedRef,
  type DefineSetupFnComponent,
  type HTMLAttributes,
  type MaybeRefOrGetter,
} from 'vue';
import { ComponentQueue, dropRefFor } from './bindings/component-queue.js';
import type { DownloadSettings, UploadSettings, WithAttributes } from './element/tag-props.js';
import type { DownloadEventMap, UploadEventMap } from './queue/events.js';
import type { Snapshot } from './queue/snapshot.js';
import type { TransferOptions } from './transfer/transport.js';
import { TransferQueue } from './upload/transfer-queue.js';

export type { Row, Snapshot } from './queue/snapshot.js';

/** What `useUploads()` gives: each field of the snapshot as a ref. */
export type Uploads = { [Name in keyof Snapshot]: ComputedRef<Snapshot[Name]> } & {
  queue: TransferQueue;
  /** Put it in the `:ref` of the element that takes drops and pastes. */
  dropRef: (target: Element | ComponentPublicInstance | null) => void;
};

/** The state of a queue, for a view of your own. Given options, which may be reactive, it makes a queue of its own. */
export function useUploads(source: MaybeRefOrGetter<TransferOptions> | TransferQueue = {}): Uploads {
  const queue = source instanceof TransferQueue ? source : ownQueue(source);
  const snapshot = shallowRef(queue.snapshot);
  const attach = dropRefFor(queue);
  // A server never disposes of its components.
  if (typeof document !== 'undefined')
    onScopeDispose(
      queue.subscribe((next) => (snapshot.value = next)),
      true,
    );
  const names = Object.keys(snapshot.value) as (keyof Snapshot)[];
  return {
    ...Object.fromEntries(names.map((name) => [name, computed(() => snapshot.value[name])])),
    queue,
    dropRef: (target) => attach(target && '$el' in target ? (target.$el as Element) : target),
  } as Uploads;
}

function ownQueue(options: MaybeRefOrGetter<TransferOptions>): TransferQueue {
  const own = new ComponentQueue();
  watchEffect(() => own.configure(toValue(options)), { flush: 'sync' });
  onScopeDispose(() => own.setMounted(false), true);
  return own.queue;
}

type Camel<Name> = Name extends `${infer First}-${infer Rest}` ? `${First}${Capitalize<Rest>}` : never;

type Tag<Settings, Events> = DefineSetupFnComponent<
  WithAttributes<Settings> &
    Omit<HTMLAttributes, keyof Settings> & { modelValue?: unknown; form?: string } & {
      [Name in keyof Events as `on${Capitalize<Camel<Name>>}`]?: (event: Events[Name]) => void;
    }
>;

declare module 'vue' {
  interface GlobalComponents {
    'upload-progress': Tag<UploadSettings, UploadEventMap>;
    'download-progress': Tag<DownloadSettings, DownloadEventMap>;
  }
}
