import { define } from '../../element/define.js';
import { DEFERRED, UploadProgress } from '../../element/upload-progress.js';
import { LatestOptions } from '../latest-options.js';

/** The props of one render, by where they go. */
export interface SortedProps {
  options: Record<string, unknown>;
  /** By the type of their event. */
  handlers: Record<string, ((event: Event) => void) | undefined>;
  value: unknown;
  onChange?: (value: never) => void;
}

/** Carries a component's props to its element, and the element's events back. */
export class ElementLink {
  /** Those of the last commit, until the component is unmounted. */
  props?: SortedProps;
  #element?: UploadProgress;
  #value: unknown;
  /** What `onChange` has told, and the application has not yet given back. */
  #told: string[] = [];
  readonly #options = new LatestOptions();

  /** Sets what has changed. The element stays idle until the first call is through, so nothing is sent without its props. */
  update(element: UploadProgress): void {
    const { options, handlers, value } = this.props!;
    define('upload-progress', UploadProgress);
    this.#element = element;
    Object.assign(element, this.#options.changes(options), { controlled: value !== undefined });
    for (const type of ['change', ...Object.keys(handlers)]) element.addEventListener(type, this);
    if (value !== this.#value && value !== undefined) this.#setValue(element, value);
    this.#value = value;
    element.removeAttribute(DEFERRED);
  }

  handleEvent(event: Event): void {
    const element = this.#element!;
    // What the rows render is inside the element, and has events of its own.
    if (event.target !== element) return;
    if (event.type !== 'change') return this.props?.handlers[event.type]?.(event);
    const { value } = element;
    if (this.#value !== undefined) this.#told.push(JSON.stringify(value));
    this.props?.onChange?.(value as never);
  }

  #setValue(element: UploadProgress, value: unknown): void {
    const index = this.#told.lastIndexOf(JSON.stringify(value));
    this.#told = index < 0 ? [] : this.#told.slice(index + 1);
    // State that arrives late must not take away the files that have finished since.
    if (!this.#told.length) element.value = value as string[];
  }
}
