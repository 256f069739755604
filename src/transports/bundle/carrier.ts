import type { QueueResources } from '../../transfer/attempt/queue-resources.js';
import { RequestProgress } from '../../transfer/attempt/request-progress.js';
import type { Requester } from '../../transfer/attempt/requester.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { Watchdog } from '../../transfer/attempt/watchdog.js';
import { evaluate, type TransferError } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { toRecord, type HeaderValues } from '../../transfer/options/values.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import { lastOriginOf, noteRequest } from '../http/connectivity.js';
import { RequestSlice } from './request-slice.js';

/** Makes one request for the attempts of several files. Each of them follows its own slice of it. */
export class Carrier implements Requester {
  readonly upload: ManagedTransfer;
  readonly options: ResolvedOptions;
  readonly resources: QueueResources;
  readonly watchdog: Watchdog;
  readonly ask = evaluate;
  readonly #attempts: RunningAttempt[];
  readonly #controller = new AbortController();
  #request?: RequestProgress;

  /** The attempts are in the order of their files in the body. */
  constructor(attempts: RunningAttempt[]) {
    ({ upload: this.upload, options: this.options, resources: this.resources } = attempts[0]!);
    this.watchdog = new Watchdog(this.options);
    this.#attempts = attempts;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get bytes(): number {
    return this.#attempts.reduce((bytes, { body }) => bytes + body.size, 0);
  }

  /** Whether the whole body has left, so that stopping now would only lose the reply. */
  get handedOver(): boolean {
    return this.#request?.handedOver ?? false;
  }

  async headers(): Promise<HeaderValues> {
    return toRecord('headers', await evaluate('headers', this.options.headers, this.upload)) as HeaderValues;
  }

  prepare(percent?: number | null): void {
    for (const attempt of this.#attempts) attempt.prepare(percent);
  }

  rewind(): void {
    for (const attempt of this.#attempts) attempt.rewind();
  }

  track(bytes: number, wireBytes: number = bytes): RequestProgress {
    const { resources, watchdog } = this;
    this.signal.throwIfAborted();
    const request: RequestProgress = new RequestProgress(bytes, wireBytes, [resources.meter], {
      moved: () => watchdog.noteActivity(),
      ended: (delivered) => {
        watchdog.noteActivity();
        if (delivered) resources.noteDelivery(request, this.upload);
      },
    });
    if (this.options.compress && bytes) resources.noteCompression(bytes, wireBytes);
    let offset = 0;
    for (const attempt of this.#attempts) {
      noteRequest(attempt.upload, lastOriginOf(this.upload)!);
      attempt.follow(new RequestSlice(request, offset, attempt.body.size));
      offset += attempt.body.size;
    }
    return (this.#request = request);
  }

  abort(reason?: TransferError): void {
    this.#request?.end(false);
    this.#controller.abort(reason);
  }
}
