import { MultiMap } from '../../platform/multi-map.js';
import type { QueueResources } from '../../transfer/attempt/queue-resources.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { toTransferError, TransferError } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { isOutcome } from '../../transfer/transfer.js';
import type { RequestReporter } from '../../transfer/transport.js';
import { Carrier } from '../../transports/bundle/carrier.js';
import { formRequests } from '../../transports/form-submit.js';
import type { Layout } from './form-entries.js';
import type { FormReply } from './form-reply.js';

export type ProgressListener = Pick<RequestReporter, 'report' | 'reportReply'>;

/** Makes a request, or follows one that somebody else has made. The signal asks for it to be stopped. */
export type Send = (progress: ProgressListener, signal: AbortSignal) => Promise<FormReply>;

/** How a form's request ended: with a reply, a fault, or because the person stopped it. */
export type SubmissionEnd =
  { reply: FormReply } | { error: TransferError } | { stopped: true; mayHaveArrived: boolean };

/**
 * One request of a form, made once. Each file's attempt joins it, and so has its own percent. The caller settles
 * the files when it has ended.
 */
export class Submission {
  readonly ended: Promise<SubmissionEnd>;
  readonly #attempts = new Map<ManagedTransfer, RunningAttempt>();
  readonly #aborter = new AbortController();
  readonly uploads: ManagedTransfer[];
  #carriers: Carrier[] = [];
  #end!: (end: SubmissionEnd) => void;

  constructor(
    private readonly layout: Layout,
    private readonly send: Send,
  ) {
    this.uploads = [...layout.starts.keys()];
    this.ended = new Promise((resolve) => (this.#end = resolve));
  }

  start(): void {
    for (const upload of this.uploads) formRequests.set(upload, (attempt) => this.#join(attempt));
    for (const upload of this.uploads) {
      upload.retry();
      upload.dispatch({ type: 'start', forForm: true });
    }
  }

  stop(): void {
    const mayHaveArrived = this.#carriers.length > 0 && this.#carriers.every(({ handedOver }) => handedOver);
    this.#finish({ stopped: true, mayHaveArrived });
  }

  /** A file that leaves must not reach the server, so the whole request stops. */
  follow(upload: ManagedTransfer): void {
    if (isOutcome(upload.state)) this.stop();
  }

  #join(attempt: RunningAttempt): Promise<never> {
    const { upload, signal, resources } = attempt;
    this.#attempts.set(upload, attempt);
    resources.slots.hold(attempt, 0);
    signal.addEventListener('abort', () => {
      if (!(signal.reason instanceof TransferError)) return this.stop();
      this.#finish({ error: signal.reason });
      // At once, or the queue would try it again.
      upload.dispatch({ type: 'hold', forForm: true });
    });
    if (this.#attempts.size === this.uploads.length) void this.#send();
    return new Promise(() => {});
  }

  async #send(): Promise<void> {
    const { starts, length } = this.layout;
    // Each queue has its own meter, which counts its own stretch of the body.
    const byQueue = new MultiMap<QueueResources, RunningAttempt>();
    const attempts = this.uploads.map((upload) => this.#attempts.get(upload)!);
    for (const attempt of attempts) byQueue.add(attempt.resources, attempt);
    this.#carriers = [...new Set(attempts.map(({ resources }) => resources))].map(
      (resources) => new Carrier([...byQueue.get(resources)]),
    );
    const stretches = this.#carriers.map((carrier) => ({
      start: starts.get(carrier.upload)!,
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
    try {
      const reply = await this.send(progress, this.#aborter.signal);
      for (const { request } of stretches) request.end(true);
      this.#finish({ reply });
    } catch (thrown) {
      this.#finish({ error: toTransferError(thrown, 'The form’s request') });
    } finally {
      for (const carrier of this.#carriers) carrier.abort();
    }
  }

  #finish(end: SubmissionEnd): void {
    if (this.#aborter.signal.aborted) return;
    for (const upload of this.uploads) formRequests.delete(upload);
    this.#aborter.abort();
    this.#end(end);
  }
}
