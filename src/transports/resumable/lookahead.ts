import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { wireBytesOf, type ProtocolRequest } from '../http/request.js';
import { withinSpeedLimit } from '../http/speed-limit.js';

/** Makes the next chunk's request while this one is being sent, so that producing and hashing overlap sending. */
export class Lookahead<Place> {
  #primed?: [key: string, request: Promise<ProtocolRequest>];
  readonly #attempt: RunningAttempt;
  readonly #make: (place: Place) => Promise<ProtocolRequest>;

  constructor(attempt: RunningAttempt, make: (place: Place) => Promise<ProtocolRequest>) {
    this.#attempt = attempt;
    this.#make = make;
  }

  prime(place: Place): void {
    const { options, upload } = this.#attempt;
    if (!(options.checksum ?? options.compress ?? !upload.file)) return;
    const request = this.#make(place);
    // It fails again, and is heard, when it is taken.
    request.catch(() => {});
    this.#primed = [JSON.stringify(place), request];
  }

  /** The next chunk, once the speed limit lets it go. If a new limit changes its size meanwhile, it is cut afresh. */
  async take(placeNow: () => Place): Promise<[ProtocolRequest, Place]> {
    for (;;) {
      const place = placeNow();
      const key = JSON.stringify(place);
      const [primedKey, primed] = this.#primed ?? [];
      this.#primed = undefined;
      const request = await (key === primedKey ? primed! : this.#make(place));
      const stands = (): boolean => JSON.stringify(placeNow()) === key;
      const grant = await withinSpeedLimit(this.#attempt, wireBytesOf(request) ?? 0, stands);
      if (grant) return [{ ...request, grant }, place];
    }
  }
}
