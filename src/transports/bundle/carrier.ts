import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { lastOriginOf, noteRequest } from '../http/connectivity.js';
import { RequestSlice } from './request-slice.js';

/** Sends one request for the attempts of several files. It is no transfer's attempt, and each file sees its own slice. */
export class Carrier extends RunningAttempt {
  readonly #passengers: RunningAttempt[];
  #request?: RequestProgress;

  /** The attempts are in the order of their files in the body. */
  constructor(passengers: RunningAttempt[]) {
    const [{ upload, options, link }] = passengers as [RunningAttempt];
    super(upload, options, link);
    this.#passengers = passengers;
  }

  get bytes(): number {
    return this.#passengers.reduce((bytes, { body }) => bytes + body.size, 0);
  }

  /** Whether the whole body has left, so that stopping now would only lose the reply. */
  get handedOver(): boolean {
    return this.#request?.handedOver ?? false;
  }

  override track(bytes: number, wireBytes?: number): RequestProgress {
    const request = (this.#request = super.track(bytes, wireBytes));
    let offset = 0;
    for (const passenger of this.#passengers) {
      noteRequest(passenger.upload, lastOriginOf(this.upload)!);
      passenger.follow(new RequestSlice(request, offset, passenger.body.size));
      offset += passenger.body.size;
    }
    return request;
  }
}
