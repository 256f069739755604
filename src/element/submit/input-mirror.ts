import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { mirroredInputs } from '../controllers/picker.js';
import type { ExtensionContext } from '../extensions/extension.js';
import { areEqual } from '../form/field-value.js';
import { inFlight, isChosen, wasSent, type Field } from './fields.js';
import { replaceEntries } from './form-entries.js';
import { readFiles, writeFiles } from './input-files.js';
import { watchContent } from './watch-content.js';

/** The input of a longer list is not written for every change, but when it is read and once the changes are through. */
const SHORT_LIST = 100;
const EVENTS = ['input', 'change', 'cancel', 'formdata'];
/** Stands for `required` while the field has a file that the input cannot hold: an existing one, or one being prepared. */
const REQUIRED_LATER = 'data-upload-required';

/**
 * Keeps the wrapped input's files the same as the field's ready ones, in both directions. The page hears the input's
 * `input` and `change` only once the files are in it.
 */
export class InputMirror {
  /** What was last put into the input, and the files as the input gives them. */
  #held: ManagedTransfer[] = [];
  #files: File[] = [];
  /** What the page takes the input to hold. Unset, it is owed a `change` whatever that is. */
  #announced?: ManagedTransfer[] = [];
  /** Files that the page has cleared from the input while they were being sent. They go on, as they would from a bare one. */
  readonly #cleared = new WeakSet<ManagedTransfer>();
  #stale = true;
  #changing = false;
  #announcing = false;
  #withholding = false;
  /** The `change` that the page heard last. */
  #change?: Event;
  /** The page has taken the form's data on `change`, presumably to send it, and so counts on a pick replacing the files. */
  #taken: ManagedTransfer[] = [];
  #root?: EventTarget;
  readonly #unwatch: () => void;

  constructor(
    readonly input: HTMLInputElement,
    private readonly field: Field,
    private readonly context: ExtensionContext,
  ) {
    mirroredInputs.add(input);
    this.#unwatch = watchContent(input, {
      beforeRead: () => (this.#stale || this.#hasNewFiles) && this.refresh(),
      afterWrite: () => this.follow(),
    });
  }

  /** Listens while the input is in a page, and keeps it in the same form as its element. */
  connect(connected: boolean): void {
    const { input } = this;
    const { host } = this.field;
    // At the very start of the events' path, before any listener of the page's.
    const top = input.getRootNode();
    const root = connected ? ((top as Partial<Document>).defaultView ?? top) : undefined;
    for (const type of root === this.#root ? [] : EVENTS) {
      this.#root?.removeEventListener(type, this, true);
      root?.addEventListener(type, this, true);
    }
    this.#root = root;
    const form = input.getAttribute('form') || host.getAttribute('form');
    for (const control of [input, host]) {
      // Firefox does not look for the form around an input when an empty attribute is removed.
      if (control.getAttribute('form') === '') control.setAttribute('form', '-');
      if (!form) control.removeAttribute('form');
      else if (control.getAttribute('form') !== form) control.setAttribute('form', form);
    }
  }

  /** Gives the input up. With `detach`, it is also emptied and taken out of its form, as under any other protocol. */
  release(detach: boolean): void {
    const { input } = this;
    this.connect(false);
    this.#unwatch();
    mirroredInputs.delete(input);
    input.ariaHidden = null;
    if (input.hasAttribute(REQUIRED_LATER)) input.required = !input.toggleAttribute(REQUIRED_LATER);
    if (!detach) return;
    input.value = '';
    input.setAttribute('form', '');
  }

  /** Notes a change to the field's rows. It runs none of the page's code. */
  invalidate(): void {
    const isShort = this.field.host.binding.engine.list.size <= SHORT_LIST;
    this.#stale = true;
    if (isShort && !this.#changing && !this.#hasNewFiles) this.#write();
  }

  /** Brings the input up to date, and takes up files that have come into the input without an event. */
  refresh(): void {
    if (this.#changing) return;
    // The page has heard of such files already, or is not to: they were picked before the script came, or restored.
    const files = this.#hasNewFiles && this.#content;
    if (files) this.quietly(() => this.context.receive(files));
    else this.#write();
  }

  /** Tells the page of a change, once every file is through. */
  announce(): void {
    this.refresh();
    if (this.#changing || this.#preparing || this.field.rows.some((row) => inFlight.has(row))) return;
    const known = this.#announced?.filter(({ state }) => state !== 'done');
    this.#announced = this.#held;
    if (areEqual(this.#held, known)) return;
    this.#announcing = true;
    this.input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
    this.input.dispatchEvent(new Event('change', { bubbles: true }));
    this.#announcing = false;
  }

  /** Makes a change that fires no event, as when a script sets a bare input's files. */
  quietly(change: () => void): void {
    this.#batch(change);
    this.#announced = this.field.rows.filter((row) => isChosen(row) && !this.#isCleared(row));
  }

  /** Files are about to be added. */
  dropTaken(): void {
    // Those that went by a request of ours, and are still here, were refused.
    for (const upload of this.#taken.splice(0)) if (!wasSent.has(upload)) upload.remove();
  }

  /** The form is being reset. */
  clear(): void {
    for (const upload of this.#held) this.#cleared.add(upload);
    this.#announced = [];
  }

  handleEvent(event: Event): void {
    const { input } = this;
    if (event.type === 'formdata') return event.target === input.form ? this.#fill(event as FormDataEvent) : undefined;
    if (event.target === input && event.type === 'change') this.#change = event;
    if (event.target !== input || this.#announcing) return;
    // Chromium calls it a cancel when the same files are picked again, and gives the input fresh ones all the same.
    if (event.type === 'cancel') return this.#hasNewFiles ? this.follow() : undefined;
    const emptied = this.#files.length > 0 && !this.#content.length;
    // Some browsers empty the input when the picker is closed. A testing tool means it.
    if (emptied && !event.isTrusted) this.follow();
    else if (emptied || this.#hasNewFiles) {
      const files = this.#content;
      this.#batch(() => files.length && this.context.receive(files));
      this.#withholding = this.#preparing || areEqual(this.#held, this.#announced);
    } else if (this.#preparing && !this.#withholding) {
      // The page's own event, for files that it has set.
      this.#withholding = true;
      this.#announced = undefined;
    }
    if (this.#withholding) event.stopImmediatePropagation();
    else this.#announced = this.#held;
    if (event.type === 'change') this.#withholding = false;
  }

  get #content(): File[] {
    return [...readFiles(this.input)];
  }

  /** A pick makes new `File` objects. */
  get #hasNewFiles(): boolean {
    const list = readFiles(this.input);
    return list.length > 0 && (list[0] !== this.#files[0] || list.length !== this.#files.length);
  }

  get #preparing(): boolean {
    return this.field.rows.filter(isChosen).length > this.field.ready.length;
  }

  #isCleared(upload: ManagedTransfer): boolean {
    return this.#cleared.has(upload) && (inFlight.has(upload) || !this.#cleared.delete(upload));
  }

  #batch(change: () => unknown): void {
    const nested = this.#changing;
    // The page's listeners run meanwhile, and must not find what has not been checked.
    this.#write();
    this.#changing = true;
    try {
      change();
    } finally {
      this.#changing = nested;
      this.#write();
    }
  }

  #write(): void {
    const { input, field } = this;
    this.#stale = false;
    const wanted = field.ready.filter((upload) => !this.#isCleared(upload));
    if (!areEqual(wanted, this.#held) || !areEqual(this.#content, this.#files)) {
      writeFiles(
        input,
        wanted.map(({ file }) => file!),
      );
      [this.#held, this.#files] = [wanted, this.#content];
    }
    const standsIn = !wanted.length && field.rows.some((row) => row.existing || isChosen(row));
    if (standsIn ? input.required : input.hasAttribute(REQUIRED_LATER)) {
      input.toggleAttribute(REQUIRED_LATER, standsIn);
      input.required = !standsIn;
    }
  }

  /** Makes the field's choice what the page has put into the input. */
  follow(): void {
    const { field } = this;
    const files = [...new Set(this.#content)];
    const uploads = new Map(this.#files.map((file, index) => [file, this.#held[index]!]));
    const staying = new Set(files.map((file) => uploads.get(file)));
    this.quietly(() => {
      for (const row of field.rows) {
        if (staying.has(row) || row.state === 'done') continue;
        if (inFlight.has(row)) this.#cleared.add(row);
        else row.remove();
      }
      const added = files.filter((file) => !uploads.has(file));
      if (added.length) this.context.receive(added);
      for (const row of field.rows) if (!staying.has(row) && row.pickedFile) uploads.set(row.pickedFile, row);
      const inOrder = files.flatMap((file) => uploads.get(file) ?? []);
      const shown = field.rows.filter((row) => inOrder.includes(row));
      if (!areEqual(inOrder, shown)) for (const row of inOrder) row.move(Infinity);
    });
  }

  /** The input alone cannot give existing values or captions, nor mix them with its files. */
  #fill({ formData }: FormDataEvent): void {
    const { name } = this.input;
    const given = this.#content;
    this.refresh();
    if (this.#change?.eventPhase) this.#taken = [...this.#held];
    if (name) replaceEntries(formData, name, given, this.context.formEntries());
  }
}
