import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventDetails, EventName } from '../../queue/events.js';
import type { Transfer } from '../../transfer/transfer.js';
import { batchText } from './summary.js';
import type { View } from '../templates/view.js';

/** Failures that follow each other faster than this are left to the summary at the end. */
const QUIET_MS = 5000;

/** Finds the words for the element's live region. It speaks when files are chosen or removed, when a batch starts and ends, and when a file fails. */
export class Announcer implements QueueObserver {
  /** A new node each time, so that the same words twice are still a change. */
  text?: Text;
  #failure?: Transfer;
  #removed?: Transfer;
  #choiceDue = false;
  #started = false;
  #failedMs = -Infinity;
  readonly #view: () => View;

  constructor(view: () => View) {
    this.#view = view;
  }

  onEvent(name: EventName, detail: object): void {
    const view = this.#view;
    const { upload } = detail as Partial<EventDetails['state']>;
    if (name === 'error') this.#failure = upload;
    if (name === 'remove' && upload === this.#failure) this.#failure = undefined;
    if (name === 'add' || name === 'remove') this.#noteChoice(name === 'remove' ? upload : undefined);
    else if (name === 'start' && !this.#started) {
      const { translator, engine } = view();
      this.#started = true;
      this.text = new Text(translator.text('announceStart', { count: engine.batch.totals.inProgress }));
    } else if (name === 'error' && performance.now() - this.#failedMs > QUIET_MS) {
      this.#failedMs = performance.now();
      this.text = new Text(this.failureText(view()));
    } else if (name === 'complete') {
      this.#started = false;
      this.#failedMs = -Infinity;
      this.text = new Text(`${batchText(view())}. ${this.failureText(view())}`);
    }
  }

  /** Tells of files that wait, and of a removal in the widget. Files that go at once are told of when they start. */
  #noteChoice(removed?: Transfer): void {
    this.#removed = removed;
    if (this.#choiceDue) return;
    this.#choiceDue = true;
    queueMicrotask(() => {
      const view = this.#view();
      const { held, unfinished } = view.engine.batch.totals;
      const name = view.host.matches(':focus-within') && this.#removed?.name;
      const parts = [name && view.translator.text('removed', { name }), held && held === unfinished && batchText(view)];
      this.#choiceDue = false;
      if (!parts.some(Boolean)) return;
      this.text = new Text(parts.filter(Boolean).join('. '));
      view.host.requestUpdate();
    });
  }

  /** What went wrong with the transfer that failed last. */
  failureText({ translator, engine }: View): string {
    const isFailed = (upload?: Transfer): boolean => upload?.state === 'failed';
    // The last may have been retried or removed, or have failed before this element came.
    if (engine.batch.totals.counts.failed && !isFailed(this.#failure))
      this.#failure = engine.list.all.findLast(isFailed);
    const { state, name, error } = this.#failure ?? {};
    return state === 'failed' ? `${name}: ${translator.text(error!.key, error!.values)}` : '';
  }
}
