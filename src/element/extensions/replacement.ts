import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventDetails, EventName } from '../../queue/events.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { ExtensionHost } from './extension.js';

/** Brings back the stored file of a single field when the one that replaced it is given up before it is done. */
export class Replacement implements QueueObserver {
  readonly #host: ExtensionHost;
  #successor?: ManagedTransfer;
  #replaced: ManagedTransfer[] = [];

  constructor(host: ExtensionHost) {
    this.#host = host;
  }

  begin(successor: ManagedTransfer, others: ManagedTransfer[]): void {
    const stored = others.filter((row) => row.existing || (row.state === 'done' && this.#host.variant === 'avatar'));
    this.#successor = successor;
    // After a successor that never arrived, the file to go back to is still the one before it.
    if (stored.length) this.#replaced = stored;
  }

  end(): void {
    this.#successor = undefined;
    this.#replaced = [];
  }

  onEvent(name: EventName, detail: object): void {
    const { upload } = detail as Partial<EventDetails['state']>;
    if (!upload || upload !== this.#successor || (name !== 'state' && name !== 'remove')) return;
    const { engine } = this.#host.binding;
    const restore = (): void => engine.prepend(this.#replaced.filter((row) => !engine.list.has(row)));
    if (name === 'remove') {
      if (upload.state === 'failed') restore();
      this.end();
    } else if (upload.state === 'cancelled') restore();
    // A retry replaces them again.
    else for (const row of this.#replaced) engine.withdraw(row);
  }
}
