import type { CSSResult, LitElement } from 'lit';
import type { Translator } from '../../locales/translator.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Transfer } from '../../transfer/transfer.js';
import type { QueueBinding } from '../controllers/queue-binding.js';
import type { FieldValue } from '../form/field-value.js';
import type { FormEntry, FormParticipant } from '../form/form-participant.js';
import type { Place, View } from '../templates/view.js';

/** The element, as an extension sees it. */
export interface ExtensionHost extends LitElement {
  variant: string;
  name: string;
  existing?: unknown;
  removedName?: string;
  afterSubmit?: string;
  sortable?: boolean;
  camera?: boolean;
  preview?: boolean;
  readonly form: HTMLFormElement | null;
  readonly translator: Translator;
  readonly binding: QueueBinding;
  addFiles(files: File[]): Transfer[];
}

/** What else an extension may do with its element. */
export interface ExtensionContext {
  readonly host: ExtensionHost;
  readonly value: FieldValue;
  /** Whether the person may use the element. */
  isEnabled(): boolean;
  /** Takes files as if the person had picked them. */
  receive(files: File[]): void;
  askForFiles(): void;
  /** Scrolls a row into view, even one that is not rendered. */
  reveal(index: number): void;
  writeFormValue(): void;
  /** All that the element adds to its form. */
  formEntries(): FormEntry[];
  /** The `<input type="file">` inside the element. */
  wrappedInput(): HTMLInputElement | undefined;
}

/** A feature's part in what the element draws. */
export interface Decoration {
  readonly styles?: CSSResult;
  /** Each gives what stands in its place, from what would otherwise. The row's places get their upload. */
  readonly places?: Partial<Record<Place, (usual: unknown, view: View, upload: ManagedTransfer) => unknown>>;
}

/** A feature's part in taking files. */
export interface IntakeParticipant {
  /** Files are about to be added. */
  beforeAdd?(): void;
  /** Resolves with whether a file that has just joined is to stay. Until then it replaces no other. */
  confirm?(upload: ManagedTransfer): Promise<boolean> | undefined;
  /** These rows are about to be removed, for an upload that takes their place. */
  onReplace?(upload: ManagedTransfer, others: ManagedTransfer[]): void;
}

/** A feature of the element that is loaded only when it is asked for, as the parts that it plays. */
export interface Extension {
  readonly decoration?: Decoration;
  readonly form?: FormParticipant;
  readonly intake?: IntakeParticipant;
  /** Follows the element's settings. It is called even when the feature is no longer asked for. */
  sync?(): void;
}
