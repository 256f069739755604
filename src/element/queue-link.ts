import type { LitElement, ReactiveController } from 'lit';
import type { EventDetails, EventName, Watcher } from '../queue/events.js';
import type { Queue } from '../queue/queue.js';

export interface LinkHost extends LitElement {
  variant: string;
  /** The name of a shared queue. */
  queue?: string;
  readonly transferQueue: Queue;
}

/** Ties an element to its queue, and turns the queue's news into DOM events. */
export class QueueLink implements ReactiveController, Watcher {
  #linked?: Queue;
  /** Kept, because a string that the browser has seen before makes an event much quicker. */
  readonly #types: Partial<Record<EventName, string>> = {};
  readonly #host: LinkHost;
  readonly #view: Watcher;

  constructor(host: LinkHost, view: Watcher) {
    this.#host = host;
    this.#view = view;
    host.addController(this);
  }

  /** A shared queue outlives its elements, so it must not hold on to one that has left the page. */
  sync(): void {
    const host = this.#host;
    const queue = host.isConnected || !host.queue ? host.transferQueue : undefined;
    if (queue === this.#linked) return;
    this.#linked?.watchers.delete(this);
    this.#linked = queue;
    queue?.watchers.add(this);
  }

  hostConnected(): void {
    this.sync();
  }

  hostDisconnected(): void {
    this.sync();
  }

  notify<Name extends EventName>(name: Name, detail: EventDetails[Name]): boolean {
    const queue = this.#linked!;
    this.#view.notify(name, detail);
    const init = { detail, bubbles: this.speaks, composed: true, cancelable: name === 'add' };
    return this.#host.dispatchEvent(new CustomEvent((this.#types[name] ??= `${queue.prefix}-${name}`), init));
  }

  refresh(): void {
    this.#view.refresh();
  }

  askForFiles(): boolean {
    return this.#view.askForFiles?.() ?? false;
  }

  /** Of the elements that share a queue, one lets its events bubble, so that the document hears each once. */
  get speaks(): boolean {
    const watchers = this.#linked?.watchers ?? new Set();
    if (watchers.size < 2) return true;
    const links = [...watchers].filter((watcher) => watcher instanceof QueueLink);
    return this === (links.find((link) => link.#host.variant !== 'summary') ?? links[0]);
  }
}
