import type { RequestCounts, RequestProgress } from '../../transfer/attempt/request-progress.js';

/** One file's part of a request that carries several. */
export class RequestSlice implements RequestCounts {
  readonly #request: RequestProgress;
  readonly #offset: number;

  constructor(
    request: RequestProgress,
    offset: number,
    readonly bytes: number,
  ) {
    this.#request = request;
    this.#offset = offset;
  }

  get sent(): number {
    return this.#within(this.#request.sent);
  }

  get confirmed(): number {
    return this.#within(this.#request.confirmed);
  }

  get credited(): number {
    return this.#within(this.#request.credited);
  }

  get crossed(): number {
    return this.#within(this.#request.crossed);
  }

  get handedOver(): boolean {
    return this.#request.sent >= this.#offset + this.bytes;
  }

  get awaitsTurn(): boolean {
    return this.#request.sent < this.#offset;
  }

  get unreportedMs(): number {
    return this.#request.unreportedMs;
  }

  get watched(): boolean {
    return this.#request.watched;
  }

  get received(): number {
    return this.#request.received;
  }

  get replying(): boolean {
    return this.#request.replying;
  }

  get waitedMs(): number {
    return this.#request.waitedMs;
  }

  get silentMs(): number {
    return this.#request.silentMs;
  }

  /** The request goes on, for the other files. */
  end(): void {}

  #within(requestBytes: number): number {
    return Math.max(0, Math.min(this.bytes, requestBytes - this.#offset));
  }
}
