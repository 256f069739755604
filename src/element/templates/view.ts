import type { LitElement, TemplateResult } from 'lit';
import type { Translator } from '../../locales/translator.js';
import type { Engine } from '../../queue/engine.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Transfer } from '../../transfer/transfer.js';
import type { QueueBinding } from '../controllers/queue-binding.js';

/** Where an extension may add to what the element draws, or draw something else. */
export type Place = 'dropzone' | 'notes' | 'listEnd' | 'row' | 'thumbnail' | 'icon' | 'name' | 'actions';

/** Gives a row's content: a Lit template, a node or text. `undefined` keeps the usual one, which is `usual`. */
export type RowRenderer = (upload: Transfer, usual: TemplateResult) => unknown;

/** The element, as its templates see it. */
export interface ViewHost
  extends LitElement, Record<'start' | 'pause' | 'resume' | 'cancel' | 'retry' | 'clear', () => void> {
  readonly variant: string;
  readonly renderRow?: RowRenderer;
}

/** What templates are given. They read state and call methods, and keep nothing. */
export interface View {
  binding: QueueBinding;
  engine: Engine;
  translator: Translator;
  host: ViewHost;
  /** The person is kept from using the element. */
  disabled: boolean;
  /** Files are being dragged over it. */
  dragging: boolean;
  /** What stands in a place: the usual, as the element's extensions have changed it. */
  extend: (place: Place, usual: unknown, upload?: ManagedTransfer) => unknown;
}
