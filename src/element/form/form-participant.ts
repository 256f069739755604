import type { ManagedTransfer } from '../../transfer/managed-transfer.js';

export type FormEntry = [name: string, value: string | Blob];

/** A feature's part in the form that its element belongs to. */
export interface FormParticipant {
  /** Why the form must not be sent. */
  readonly problem?: string;
  /** It puts the element's entries into the form's data itself, at the place of the wrapped input. */
  readonly writesEntries?: boolean;
  /** What it adds to the form, after the values of finished uploads. */
  entries(): FormEntry[];
  /** Whether `entries()` speaks for this row, which then neither gives a value nor blocks the form. */
  covers?(upload: ManagedTransfer): boolean;
  /** Hears the form's submit before the page does. Returns whether it has swallowed it. */
  onSubmit?(event: SubmitEvent): boolean;
  /** Stands in for `fetch`, when the page sends the form itself. */
  readonly fetch?: typeof fetch;
  /** Hears that the form is reset. Returns the rows that are to stay. */
  onReset(): ManagedTransfer[] | void;
}
