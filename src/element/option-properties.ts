import type { LitElement } from 'lit';
import { attributeName, defaults, flag, isFlag, isPropertyOnly, resolveOptions } from '../transfer/options/resolve.js';
import type { TransferOptions } from '../transfer/transport.js';
import type { QueueBinding } from './controllers/queue-binding.js';

interface OptionHost {
  readonly binding: Pick<QueueBinding, 'ownOptions' | 'sync'>;
}

/** Reads the text of an attribute as the value of its property. */
export function converterFor(name: string): (text: string | null) => unknown {
  return (text) => {
    if (text === null) return undefined;
    if (isFlag(name)) return flag(text);
    if (name === 'crop') text ||= 'free';
    // Text that cannot be read is kept, so that the error can name it.
    const options = resolveOptions({ [name]: text });
    return options.problem ? text : options[name];
  };
}

/** Makes these properties read what they are set to as a boolean. In those that HTML defines, `"false"` is true. */
export function defineFlags(element: typeof LitElement, own: string[], ofHtml: string[] = []): void {
  for (const name of [...own, ...ofHtml]) {
    const setOn = new WeakSet<object>();
    Object.defineProperty(element.prototype, name, {
      configurable: true,
      get(this: object) {
        return setOn.has(this);
      },
      set(this: object, value: unknown) {
        if (flag(value) || (value && ofHtml.includes(name))) setOn.add(this);
        else setOn.delete(this);
      },
    });
  }
}

/** Gives an element class a property, and where it makes sense an attribute, for each of these options. */
export function defineOptionProperties(element: typeof LitElement, names: (keyof TransferOptions)[]): void {
  for (const name of names) {
    Object.defineProperty(element.prototype, name, {
      configurable: true,
      get(this: OptionHost): unknown {
        return this.binding.ownOptions[name] ?? (isFlag(name) ? false : defaults[name]);
      },
      set(this: OptionHost, value: unknown) {
        const ownOptions = this.binding.ownOptions as Record<string, unknown>;
        if (value == null) delete ownOptions[name];
        else ownOptions[name] = isFlag(name) ? flag(value) : value;
        this.binding.sync();
      },
    });
    element.createProperty(name, {
      attribute: !isPropertyOnly(name) && attributeName(name),
      converter: converterFor(name),
    });
  }
}
