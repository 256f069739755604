import { isCsrfName } from '../../transfer/options/destination.js';

/** How a field is known again on the next page, which may have more forms like its own, or fewer. */
export interface Identity {
  /** Its form's id, action and hidden fields. */
  traits: string[];
  /** Those of them that some of its namesakes lacked. */
  telling: string[];
  /** Its place among the namesakes that had all its traits, and their number. */
  place: number;
  alike: number;
}

export function nameOf(uploader: Element): string | null {
  const input = uploader.querySelector('input[type=file]');
  return uploader.getAttribute('field-name') ?? input?.getAttribute('name') ?? uploader.getAttribute('name');
}

function formOf(uploader: Element): Element | null {
  return (uploader as { form?: HTMLFormElement | null }).form ?? uploader.closest('form');
}

export function formAttribute(uploader: Element, name: string): string | null {
  const form = formOf(uploader);
  // Through the prototype, because a field may be named "getAttribute".
  return form && Element.prototype.getAttribute.call(form, name);
}

function traitsOf(uploader: Element): string[] {
  const form = formOf(uploader);
  const hidden = form
    ? (Element.prototype.querySelectorAll.call(form, 'input[type=hidden]') as NodeListOf<HTMLInputElement>)
    : [];
  const fields = [...hidden].filter(({ name }) => !isCsrfName(name)).map(({ name, value }) => `${name}=${value}`);
  return [...['id', 'action'].map((name) => `${name} ${formAttribute(uploader, name)}`), ...fields];
}

/** The uploaders of its page that have its name, itself included, with their traits. */
function namesakesOf(uploader: Element): [Element, string[]][] {
  const all = [...(uploader.getRootNode() as ParentNode).querySelectorAll(uploader.localName)];
  return all.filter((other) => nameOf(other) === nameOf(uploader)).map((other) => [other, traitsOf(other)]);
}

export function identify(uploader: Element): Identity {
  const traits = traitsOf(uploader);
  const namesakes = namesakesOf(uploader);
  const telling = traits.filter((trait) => namesakes.some(([, other]) => !other.includes(trait)));
  const alike = namesakes.filter(([, other]) => traits.every((trait) => other.includes(trait))).map(([other]) => other);
  return { traits, telling, place: alike.indexOf(uploader), alike: alike.length };
}

/** Where it is in doubt no field is the one, because files in the wrong form are worse than none. */
export function hasIdentity(uploader: Element, { traits, telling, place, alike }: Identity): boolean {
  const shared = (own: string[], wanted: string[]): number => wanted.filter((trait) => own.includes(trait)).length;
  const namesakes = namesakesOf(uploader).filter(([, own]) => !telling.length || shared(own, telling));
  const most = Math.max(...namesakes.map(([, own]) => shared(own, traits)));
  const best = namesakes.filter(([, own]) => shared(own, traits) === most);
  return uploader === best[best.length === alike ? place : best.length === 1 ? 0 : -1]?.[0];
}
