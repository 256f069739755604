import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventName } from '../../queue/events.js';
import type { QueueBinding } from '../controllers/queue-binding.js';

export function areEqual<Item>(first: readonly Item[], second?: readonly Item[]): boolean {
  return first.length === second?.length && first.every((item, index) => item === second[index]);
}

/** The element's `value`: it takes the application's wishes, and tells the page of what others change. */
export class FieldValue implements QueueObserver {
  /** The application has set it at some time. */
  bound = false;
  /** What the application has set, until the rows have been made to match, and what it knew of at that time. */
  requested?: { values: string[]; known: string[] };
  /** What the page takes the value to be. */
  #known: string[] = [];
  #checkDue = false;
  readonly #host: HTMLElement;
  readonly #binding: QueueBinding;

  constructor(host: HTMLElement, binding: QueueBinding) {
    this.#host = host;
    this.#binding = binding;
    binding.observers.push(this);
  }

  /** A change that the application had not heard of when it set the value is not undone by that. */
  get values(): string[] {
    const listed = this.#listed;
    if (!this.requested) return listed;
    const { values, known } = this.requested;
    const [present, heardOf] = [new Set(listed), new Set(known)];
    const wanted = values.filter((value) => present.has(value) || !heardOf.has(value));
    for (const value of values) heardOf.add(value);
    return [...wanted, ...listed.filter((value) => !heardOf.has(value))];
  }

  request(value: unknown): void {
    const given = [value ?? []].flat().filter((one) => one !== '');
    if (given.some((one) => !/string|number/.test(typeof one)))
      throw new TypeError('"value" takes a string or a list of strings. Files go to addFiles().');
    this.requested = { values: given.map(String), known: this.#known };
    this.bound = true;
  }

  /** Makes a change that is the application's own, and so fires nothing. */
  quietly(change: () => void): void {
    const upToDate = areEqual(this.#listed, this.#known);
    const checkWasDue = this.#checkDue;
    change();
    if (upToDate) this.#known = this.#listed;
    else if (!checkWasDue) this.check();
  }

  /** Tells of a change, once the caller is through. */
  check(): void {
    if (!this.#checkDue) queueMicrotask(() => this.#tell());
    this.#checkDue = true;
  }

  /** Before the page's listeners, so that what they render has the new value. */
  onEvent(name: EventName): void {
    if (name === 'success') this.#tell();
  }

  get #listed(): string[] {
    const { engine, owners, options } = this.#binding;
    return engine.list.ownedBy(owners).flatMap((row) => (row.deleting ? [] : (row.valueAt(options.valueFrom) ?? [])));
  }

  #tell(): void {
    if (!this.#checkDue) return;
    this.#checkDue = false;
    const known = this.#known;
    if (areEqual((this.#known = this.#listed), known)) return;
    // Of the elements that show one file, its owner speaks for it.
    const bubbles = !this.#binding.owner.passive;
    this.#host.dispatchEvent(new Event('input', { bubbles, composed: true }));
    this.#host.dispatchEvent(new Event('change', { bubbles }));
  }
}
