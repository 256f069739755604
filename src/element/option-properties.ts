import type { LitElement } from 'lit';
import { attributeName, defaults, isFlag, isPropertyOnly, resolveOptions } from '../transfer/options/resolve.js';
import type { TransferOptions } from '../transfer/transport.js';
import type { QueueBinding } from './controllers/queue-binding.js';

interface OptionHost {
  readonly binding: Pick<QueueBinding, 'given' | 'sync'>;
}

/** Reads the text of an attribute as the value of its property. */
export function converterFor(name: string): (text: string | null) => unknown {
  return (text) => {
    if (text === null) return undefined;
    if (name === 'crop') text ||= 'free';
    // Text that cannot be read is kept, so that the error can name it.
    const options = resolveOptions({ [name]: text });
    return isFlag(name) || (options.problem ? text : options[name]);
  };
}

/** Gives an element class a property, and where it makes sense an attribute, for each of these options. */
export function defineOptionProperties(element: typeof LitElement, names: (keyof TransferOptions)[]): void {
  for (const name of names) {
    Object.defineProperty(element.prototype, name, {
      configurable: true,
      get(this: OptionHost): unknown {
        return this.binding.given[name] ?? (isFlag(name) ? false : defaults[name]);
      },
      set(this: OptionHost, value: unknown) {
        const given = this.binding.given as Record<string, unknown>;
        if (value == null) delete given[name];
        else given[name] = value;
        this.binding.sync();
      },
    });
    element.createProperty(name, {
      attribute: !isPropertyOnly(name) && attributeName(name),
      converter: converterFor(name),
    });
  }
}
