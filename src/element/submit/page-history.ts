import { randomId } from '../../platform/random-id.js';
import { noteTyped, restoreTyped, type Typed } from './typed-values.js';

// A script can add only history entries that share one document, so Back and Forward between a form and its reply would
// change nothing but the address. Each of the two entries therefore has a label, and a page that finds itself under
// another's label loads what belongs there.

/** What a history entry's state has as `uploadProgress`. */
export interface Label {
  id: string;
  /** The address of the form that this entry is the reply to. */
  formUrl?: string;
  /** What was typed into the form, where the browser would have restored it. */
  typed?: Typed;
  /** The page's fields are to get a handover, which is stored under `id` unless it is here. */
  awaitsHandover?: boolean;
  handover?: unknown;
}

/** Where a window keeps the label that it came with. */
const ARRIVAL = 'upload-progress.arrival';

type Labelled = { uploadProgress?: Label } | null;
type Arrived = Record<symbol, Label | undefined>;

export function labelEntry(view: Window, label: Label): void {
  const { history } = view;
  const state: unknown = history.state;
  // A state of another shape has no room for a label. The reply then knows that entry by its address.
  if (state === null || Object.getPrototypeOf(state) === (view as typeof window).Object.prototype)
    history.replaceState({ ...(state as object), uploadProgress: label }, '');
}

export function addEntry({ history }: Window, url: string, reply: Label): void {
  history.pushState({ uploadProgress: reply }, '', url);
}

export function newLabels(view: Window, forms: HTMLFormElement[]): { form: Label; reply: Label } {
  const current = (view.history.state as Labelled)?.uploadProgress;
  return {
    form: { id: randomId(), formUrl: current?.formUrl, typed: noteTyped(forms) },
    reply: { id: randomId(), formUrl: view.location.href },
  };
}

let guarded: Label | undefined;

/** Reloads the page when the person goes to an entry that is not this label's. */
export function guardEntry(label: Label): void {
  const own = location.href;
  guarded = label;
  const onTraverse = (event: PopStateEvent): void => {
    const id = (event.state as Labelled)?.uploadProgress?.id;
    const isOwn = id ? id === label.id : location.href === own || location.href !== label.formUrl;
    if (guarded !== label || isOwn) return;
    event.stopImmediatePropagation();
    location.reload();
  };
  addEventListener('popstate', onTraverse, true);
}

/** The same, for a reply's new document, which may not load this package. */
export function guardScript({ id, formUrl }: Label): string {
  return `{
    const label = ${JSON.stringify({ id, formUrl }).replaceAll('<', '\\u003c')}, own = location.href;
    addEventListener('popstate', (event) => {
      const id = event.state?.uploadProgress?.id;
      if (id ? id === label.id : location.href === own || location.href !== label.formUrl) return;
      event.stopImmediatePropagation();
      location.reload();
    }, true);
  }`;
}

/**
 * The first script of a reply's new document. It leaves the label for the fields, and takes a handover out of the entry.
 * Firefox gives the document no state, and would add an entry if that were replaced.
 */
export function arrivalScript({ id, awaitsHandover }: Label): string {
  return `{
    const { handover, ...label } = history.state?.uploadProgress ?? {};
    window[Symbol.for('${ARRIVAL}')] = { ...${JSON.stringify({ id, awaitsHandover })}, handover };
    if (handover) history.replaceState({ uploadProgress: label }, '');
    addEventListener('DOMContentLoaded', () => document.getElementById(location.hash.slice(1) || ' ')?.scrollIntoView());
    document.currentScript.remove();
  }`;
}

/** Takes up the label of the entry that the page was loaded under, if it has one. */
export function adoptEntry(): Label | undefined {
  const arrived = window as unknown as Arrived;
  const state = history.state as Labelled;
  const label = state?.uploadProgress;
  if (arrived[Symbol.for(ARRIVAL)] || !label || guarded) return arrived[Symbol.for(ARRIVAL)];
  // What it brings is for one load: a reload gives a fresh form.
  history.replaceState({ ...state, uploadProgress: { id: label.id, formUrl: label.formUrl } }, '');
  guardEntry(label);
  if (label.typed) restoreTyped(label.typed);
  return (arrived[Symbol.for(ARRIVAL)] = { ...label, handover: undefined });
}
