import { MultiMap } from '../../platform/multi-map.js';
import type { Link } from '../../transfer/attempt/link.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { toTransferError, TransferError } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { isOutcome } from '../../transfer/transfer.js';
import { Carrier } from '../../transports/bundle/carrier.js';
import { formSeats } from '../../transports/form-submit.js';
import { exchange } from '../../transports/http/exchange.js';
import type { Reply } from '../../transports/http/request.js';
import { layOut } from './form-request.js';

const ACCEPT = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';

/** How a form's request ended: with a reply, a fault, or because the person stopped it. */
export type SubmissionEnd = { reply: Reply } | { error: TransferError } | { stopped: true; mayHaveArrived: boolean };

/**
 * One request of a form, made once. Each file's attempt takes a seat in it, and so has its own percent. The caller settles
 * the files when it has ended.
 */
export class Submission {
  readonly ended: Promise<SubmissionEnd>;
  readonly #attempts = new Map<ManagedTransfer, RunningAttempt>();
  readonly #aborter = new AbortController();
  readonly #layout: ReturnType<typeof layOut>;
  #carriers: Carrier[] = [];
  #end!: (end: SubmissionEnd) => void;

  constructor(
    private readonly url: string,
    private readonly body: FormData,
    readonly uploads: ManagedTransfer[],
  ) {
    this.#layout = layOut(body, uploads);
    this.ended = new Promise((resolve) => (this.#end = resolve));
    for (const upload of uploads) formSeats.set(upload, (attempt) => this.#seat(attempt));
    for (const upload of uploads) {
      upload.retry();
      upload.resume();
      upload.dispatch({ type: 'start' });
    }
  }

  /** A file that leaves must not reach the server, so the whole request stops. */
  follow(upload: ManagedTransfer): void {
    if (formSeats.has(upload) && (isOutcome(upload.state) || upload.status.kind === 'paused')) this.#stop();
  }

  #seat(attempt: RunningAttempt): Promise<never> {
    const { upload, signal, link } = attempt;
    this.#attempts.set(upload, attempt);
    link.slots.hold(attempt, 0);
    signal.addEventListener('abort', () => {
      if (!(signal.reason instanceof TransferError)) return this.#stop();
      this.#finish({ error: signal.reason });
      // At once, or the queue would try it again.
      upload.dispatch({ type: 'hold' });
    });
    if (this.#attempts.size === this.uploads.length) void this.#send();
    return new Promise(() => {});
  }

  async #send(): Promise<void> {
    const { starts, length } = this.#layout;
    const inOrder = this.uploads.toSorted((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0));
    // Each queue has its own meter, which counts its own stretch of the body.
    const byLink = new MultiMap<Link, RunningAttempt>();
    const attempts = inOrder.map((upload) => this.#attempts.get(upload)!);
    for (const attempt of attempts) byLink.add(attempt.link, attempt);
    this.#carriers = [...new Set(attempts.map(({ link }) => link))].map((link) => new Carrier([...byLink.get(link)]));
    const stretches = this.#carriers.map((carrier) => ({
      start: starts.get(carrier.upload) ?? 0,
      request: carrier.track(carrier.bytes),
    }));
    const progress = {
      report(loaded: number, total = length, timeMs?: number): void {
        const position = loaded < total ? (length * loaded) / total : Infinity;
        for (const { start, request } of stretches)
          request.report(Math.min(request.bytes, position - start), undefined, timeMs);
      },
      reportReply: (received: number) => stretches.forEach(({ request }) => request.reportReply(received)),
    };
    const headers = { accept: ACCEPT, 'content-type': false };
    const config = {
      method: 'POST',
      url: this.url,
      data: this.body,
      headers,
      withXSRFToken: false,
      signal: this.#aborter.signal,
    };
    try {
      const reply = await exchange({ ...config, responseType: 'text' }, undefined, progress);
      for (const { request } of stretches) request.end(true);
      this.#finish({ reply });
    } catch (thrown) {
      this.#finish({ error: toTransferError(thrown, 'The form’s request') });
    } finally {
      for (const carrier of this.#carriers) carrier.close();
    }
  }

  #stop(): void {
    this.#finish({
      stopped: true,
      mayHaveArrived: this.#carriers.length > 0 && this.#carriers.every(({ handedOver }) => handedOver),
    });
  }

  #finish(end: SubmissionEnd): void {
    if (this.#aborter.signal.aborted) return;
    for (const upload of this.uploads) formSeats.delete(upload);
    this.#aborter.abort();
    this.#end(end);
  }
}
