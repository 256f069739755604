import type { LitElement, ReactiveController } from 'lit';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { Engine } from '../../queue/engine.js';
import type { EventDetails, EventName } from '../../queue/events.js';
import type { OwnerFacts } from '../../queue/owners.js';
import { engineOf, type Queue } from '../../queue/queue.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { Owner } from '../../transfer/owner.js';
import type { ResolvedOptions, TransferOptions } from '../../transfer/transport.js';

export interface BindingHost extends LitElement {
  /** The name of a shared queue. */
  readonly queue?: string;
}

/** What an element decides about its tie to a queue. */
export interface BindingDelegate<OwnQueue extends Queue> {
  /** The shared queue of that name, or a new private one. */
  queueFor(name?: string): OwnQueue;
  /** The element as an owner of transfers, given the options that were set on it. */
  describe(ownOptions: TransferOptions): Omit<OwnerFacts, 'present'>;
}

/** Ties an element to its queue: it keeps the element's `Owner` up to date, and turns the queue's news into DOM events. */
export class QueueBinding<OwnQueue extends Queue = Queue> implements ReactiveController, QueueObserver {
  /** The options that were set on the element. Those left alone are absent, so that a shared queue's own apply. */
  readonly ownOptions: TransferOptions = {};
  /** The element's controllers. They hear the queue before the page does. */
  readonly observers: QueueObserver[] = [];
  readonly #host: BindingHost;
  readonly #delegate: BindingDelegate<OwnQueue>;
  readonly #owners = new WeakMap<Engine, Owner>();
  /** Kept, because a string that the browser has seen before makes an event much quicker. */
  readonly #types: Partial<Record<EventName, string>> = {};
  #privateQueue?: OwnQueue;
  #bound?: Engine;

  constructor(host: BindingHost, delegate: BindingDelegate<OwnQueue>) {
    this.#host = host;
    this.#delegate = delegate;
    host.addController(this);
  }

  get queue(): OwnQueue {
    const name = this.#host.queue;
    return name ? this.#delegate.queueFor(name) : (this.#privateQueue ??= this.#delegate.queueFor());
  }

  get engine(): Engine {
    return engineOf(this.queue);
  }

  get owner(): Owner {
    return this.#ownerIn(this.engine);
  }

  get options(): ResolvedOptions {
    return this.engine.owners.optionsOf(this.owner);
  }

  /** The owners whose files give this element's form its values. */
  get owners(): Owner[] {
    return this.engine.owners.ownersOf(this.owner);
  }

  /** The owners whose held files this element starts. One that holds files itself leaves the other elements' alone. */
  get starts(): Owner[] {
    const { engine, owner } = this;
    const { main, all } = engine.owners;
    if (owner.passive || !this.options.manual) return all;
    return all.filter((other) => other === owner || other === main || !other.present);
  }

  /** Of the elements that share a queue, one lets its events bubble, so that the document hears each once. */
  get bubbles(): boolean {
    if (!this.#bound?.shared) return true;
    const bindings = [...this.#bound.events.observers].filter((observer) => observer instanceof QueueBinding);
    return this === (bindings.find(({ owner }) => !owner.passive) ?? bindings[0]);
  }

  /** Tells the queue of the element as it is now. */
  sync(): void {
    const { engine } = this;
    const present = Boolean(this.#host.isConnected);
    if (this.#bound && this.#bound !== engine) this.#leave(this.#bound);
    this.#bound = engine;
    const facts = { ...this.#delegate.describe(this.ownOptions), present };
    // A shared queue outlives its elements, so it must not hold on to one that has left the page.
    if (present || !engine.shared) engine.events.observers.add(this);
    else engine.events.observers.delete(this);
    if (!present) facts.element = undefined;
    engine.reconfigure((owners) => owners.update(this.owner, facts));
  }

  /** Brings the queue up to date before something is added to it. */
  flush(): void {
    const host = this.#host as BindingHost & { performUpdate(): void };
    // Lit holds back the properties that were set before the upgrade until the first update.
    if (!host.hasUpdated && host.isConnected) host.performUpdate();
    this.sync();
  }

  hostConnected(): void {
    this.sync();
  }

  hostDisconnected(): void {
    this.sync();
  }

  onEvent<Name extends EventName>(name: Name, detail: EventDetails[Name]): boolean {
    for (const observer of this.observers) observer.onEvent?.(name, detail);
    const type = (this.#types[name] ??= `${this.#bound!.events.prefix}-${name}`);
    const init = { detail, bubbles: this.bubbles, composed: true, cancelable: name === 'add' };
    return this.#host.dispatchEvent(new CustomEvent(type, init));
  }

  onChange(transfer: ManagedTransfer): void {
    for (const observer of this.observers) observer.onChange?.(transfer);
  }

  onReject(owner: Owner, detail: EventDetails['reject']): void {
    // What the queue itself was given has no element of its own to show the notice.
    if (owner !== this.engine.owners.main && !this.owners.includes(owner)) return;
    for (const observer of this.observers) observer.onReject?.(owner, detail);
  }

  refresh(): void {
    for (const observer of this.observers) observer.refresh?.();
  }

  #leave(engine: Engine): void {
    const owner = this.#ownerIn(engine);
    const { ownOptions, name, passive, single } = owner;
    engine.events.observers.delete(this);
    engine.reconfigure((owners) =>
      owners.update(owner, { ownOptions, name, passive, single, present: false, element: undefined }),
    );
  }

  #ownerIn(engine: Engine): Owner {
    if (!engine.shared) return engine.owners.main;
    if (!this.#owners.has(engine)) this.#owners.set(engine, Object.assign(new Owner(), { present: false }));
    return this.#owners.get(engine)!;
  }
}
