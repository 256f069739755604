import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import type { Transfer } from '../../../src/index.js';
import type { Arrival, EndpointOptions, Step } from '../server/script.js';
import { afterTest } from './cleanup.js';
import { eventually } from './wait.js';

/** The demo's real receiver. */
export const RECEIVER_URL = '/upload';

/** The size and checksum of what the receiver has on its disk for a finished upload. */
export function storedFile(upload: Transfer): Promise<{ size: number; sha256: string }> {
  return executeServerCommand('read-stored-file', (upload.response!.body as { id: string }).id);
}

/** A URL that plays one step for each request, and repeats the last step from then on. */
export async function createEndpoint(steps: Step[] = [], options: EndpointOptions = {}) {
  const { path, url } = await executeServerCommand<{ path: string; url: string }, object>('create-endpoint', {
    steps,
    ...options,
  });
  const arrivals = () => executeServerCommand<Arrival[], string>('list-arrivals', path);
  const release = () => executeServerCommand('release-endpoint', path);
  afterTest(release);

  return {
    url,
    /** Every request so far, in order. */
    arrivals,
    /** Lets held requests go on, and holds no later ones. */
    release,
    /** Waits until the requests so far are in exactly these states. */
    untilStates: (...states: Arrival['state'][]) =>
      eventually(async () => expect((await arrivals()).map(({ state }) => state)).to.deep.equal(states)),
  };
}
