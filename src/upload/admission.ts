import { factsOf } from '../body/whole-body.js';
import { brokenRule, crowdingError, tooManyError } from '../intake/rules.js';
import type { Engine } from '../queue/engine.js';
import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { sumOver, type Owner } from '../transfer/owner.js';
import type { Source } from '../transfer/source.js';
import { transportFor } from '../transports/protocols.js';
import type { UploadDriver } from './upload-driver.js';

/** Past this a list costs more memory than a page should ask for. */
const MOST_FILES = 200_000;

/** Where files enter a queue: each meets its owner's rules, and then joins, continues a restored row, or is refused. */
export class Admission {
  readonly #engine: Pick<Engine, 'owners' | 'events' | 'create' | 'admit' | 'supply'>;
  readonly #driver: Pick<UploadDriver, 'persistence'>;

  constructor(engine: Engine, driver: UploadDriver) {
    this.#engine = engine;
    this.#driver = driver;
  }

  addFiles(owner: Owner, files: Iterable<File> | ArrayLike<File>): ManagedTransfer[] {
    const engine = this.#engine;
    const list = Array.from(files);
    if (files instanceof Blob || !list.every((file) => file instanceof File)) {
      throw new TypeError('addFiles() takes a list of File objects.');
    }
    if (sumOver(engine.owners.all, ({ occupied }) => occupied) + list.length > MOST_FILES) {
      // One refusal for the lot: an event for each would freeze the page, and a part would pass for the whole.
      engine.events.reject(owner, { file: list[0]!, error: tooManyError(MOST_FILES), count: list.length });
      return [];
    }
    this.#prepare(owner);
    const joined: ManagedTransfer[] = [];
    for (const file of list) {
      const upload = engine.create(owner, file);
      const restored = this.#supplyRestored(upload);
      const error = !restored && this.#refusal(upload);
      if (error) engine.events.reject(owner, { file, error });
      else if (restored ?? engine.admit(upload)) joined.push(restored ?? upload);
    }
    return joined;
  }

  addSource(owner: Owner, source: Source): ManagedTransfer {
    const engine = this.#engine;
    const upload = engine.create(owner, factsOf(source), { source });
    this.#prepare(owner);
    const restored = this.#supplyRestored(upload);
    if (restored) return restored;
    const error = this.#refusal(upload);
    if (!error) engine.admit(upload);
    else {
      upload.dispatch({ type: 'fail', error });
      engine.events.reject(owner, { file: upload.file ?? new File([], upload.name), error });
    }
    return upload;
  }

  /** Starts to load the owner's protocol, so that its first file need not wait for that. */
  preload(owner: Owner): void {
    // If it fails, the first attempt tries again.
    Promise.resolve(transportFor(this.#engine.owners.optionsOf(owner))).catch(() => {});
  }

  #prepare(owner: Owner): void {
    this.preload(owner);
    // The owner's destination may have changed in this very task.
    this.#driver.persistence?.sync();
  }

  #supplyRestored(candidate: ManagedTransfer): ManagedTransfer | undefined {
    const row = candidate.file ? this.#driver.persistence?.rowAwaiting(candidate) : undefined;
    if (row) this.#engine.supply(row, candidate.file!);
    return row;
  }

  #refusal(upload: ManagedTransfer): TransferError | undefined {
    const { owners } = this.#engine;
    return brokenRule(upload, owners.optionsOf(upload.owner)) ?? crowdingError(owners, upload.owner);
  }
}
