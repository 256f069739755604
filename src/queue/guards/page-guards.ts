import type { Owner } from '../../transfer/owner.js';
import type { Owners } from '../owners.js';
import { UnloadWarning } from './unload-warning.js';
import { WakeLock } from './wake-lock.js';

/** Keeps the page open and the screen on while there is work, for each owner that wants it. */
export class PageGuards {
  readonly #unloadWarning = new UnloadWarning();
  readonly #wakeLock = new WakeLock();

  update(owners: Pick<Owners, 'all' | 'optionsOf'>, isReachable: (owner: Owner) => boolean): void {
    // A file that nobody can start any more is no reason to stay.
    const wantsWarning = (owner: Owner): boolean =>
      (isReachable(owner) ? owner.inProgress : owner.running) > 0 && !owners.optionsOf(owner).noUnloadWarning;
    const wantsScreen = (owner: Owner): boolean => owner.running > 0 && !owners.optionsOf(owner).noWakeLock;
    this.#unloadWarning.keep(owners.all.some(wantsWarning));
    this.#wakeLock.keep(owners.all.some(wantsScreen));
  }
}
