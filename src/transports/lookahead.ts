import type { Attempt } from '../queue/attempt.js';

/** Makes the next chunk's request while this one is being sent, so that producing and hashing overlap sending. */
export class Lookahead<Place, Request> {
  #primed?: [key: string, request: Promise<Request>];
  readonly #worthwhile: boolean;
  readonly #make: (place: Place) => Promise<Request>;

  constructor({ options, upload }: Attempt, make: (place: Place) => Promise<Request>) {
    this.#worthwhile = Boolean(options.checksum ?? options.compress ?? !upload.file);
    this.#make = make;
  }

  prime(place: Place): void {
    if (!this.#worthwhile) return;
    const request = this.#make(place);
    // It fails again, and is heard, when it is taken.
    request.catch(() => {});
    this.#primed = [JSON.stringify(place), request];
  }

  take(place: Place): Promise<Request> {
    const [key, request] = this.#primed ?? [];
    this.#primed = undefined;
    return key === JSON.stringify(place) ? request! : this.#make(place);
  }
}
