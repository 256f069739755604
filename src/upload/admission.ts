import { factsOf } from '../body/whole-body.js';
import { isHousekeeping, loadAllTypes, needsAllTypes } from '../intake/accept.js';
import { brokenRule, countedRows, crowdingError, finalSizeOf, tooManyError, totalSizeError } from '../intake/rules.js';
import { isBlob, isFile } from '../platform/class-of.js';
import { MultiMap } from '../platform/multi-map.js';
import { nextTask } from '../platform/next-task.js';
import { onDemand } from '../platform/on-demand.js';
import type { Engine } from '../queue/engine.js';
import { toTransferError, TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { sumOver, type LeftOut, type Owner } from '../transfer/owner.js';
import type { Source } from '../transfer/source.js';
import type { TransferOptions } from '../transfer/transport.js';
import { transportFor } from '../transports/protocols.js';
import type { UploadDriver } from './upload-driver.js';

/** Past this a list costs more memory than a page should ask for. */
const MOST_FILES = 200_000;

/** So many take about ten milliseconds to add. */
const SLICE_FILES = 1000;

const loadComparison = onDemand(() => import('../intake/same-content.js'), 'haveSameContent');

/** Where files enter a queue: each meets its owner's rules, and then joins, continues a restored row, or is refused. */
export class Admission {
  readonly #engine: Pick<
    Engine,
    'list' | 'owners' | 'events' | 'create' | 'admit' | 'supply' | 'dropZones' | 'runnerLoader' | 'arriving' | 'wake'
  >;
  readonly #driver: Pick<UploadDriver, 'persistence'>;

  constructor(engine: Engine, driver: UploadDriver) {
    this.#engine = engine;
    this.#driver = driver;
  }

  /**
   * With `replace`, the files are to take the place of the owner's others. It hears now of the last that has joined, and later
   * of one that needs a closer look.
   */
  addFiles(
    owner: Owner,
    files: Iterable<File> | ArrayLike<File>,
    replace?: (upload: ManagedTransfer) => void,
  ): ManagedTransfer[] {
    const list = Array.from(files);
    if (isBlob(files) || !list.every((file) => isFile(file))) {
      throw new TypeError('addFiles() takes a list of File objects.');
    }
    const added = this.#begin(owner, list) ? this.#admitEach(owner, list, this.#tally(owner), replace) : [];
    if (added.length) replace?.(added.at(-1)!);
    return added;
  }

  /** Adds what a person gave. The first slice is added at once, and the page has a turn before each of the others. */
  async addInSlices(owner: Owner, files: File[]): Promise<void> {
    const engine = this.#engine;
    if (!this.#begin(owner, files)) return;
    let tally = this.#tally(owner);
    engine.arriving++;
    try {
      for (let start = 0; ;) {
        this.#admitEach(owner, files.slice(start, (start += SLICE_FILES)), tally);
        if (start >= files.length) return;
        const { size } = engine.list;
        await nextTask();
        if (engine.list.size !== size) tally = this.#tally(owner);
      }
    } finally {
      engine.arriving--;
      engine.wake();
    }
  }

  /** Where every way that a person can give files meets. `add` gets those that one pick, drop or paste may bring. */
  addGiven(
    owner: Owner,
    { multiple, directory, accept }: TransferOptions,
    [given, leftOut = []]: [files: File[], leftOut?: LeftOut[]],
    add: (files: File[]) => unknown,
  ): void {
    const { events } = this.#engine;
    const files = given.filter((file) => !accept || !isHousekeeping(file));
    const surplus = multiple || directory ? [] : files.splice(1);
    add(files);
    for (const file of surplus) events.reject(owner, { file, error: tooManyError(1) });
    for (const { name, error } of leftOut) events.reject(owner, { file: new File([], name), error });
  }

  /** Takes what a person gives to the queue itself. The queue of one element passes it to that element. */
  receive(...given: [files: File[], leftOut?: LeftOut[]]): void {
    const { owners } = this.#engine;
    const { main } = owners;
    if (main.element) main.element.receive(...given);
    else this.addGiven(main, owners.optionsOf(main), given, (files) => this.addInSlices(main, files));
  }

  /** Files have been dragged onto a drop zone, or off it. */
  noteDrag(owner: Owner, zone: object, over: boolean): void {
    const { dropZones, events } = this.#engine;
    if (over === dropZones.has(zone)) return;
    if (!dropZones.delete(zone)) dropZones.add(zone);
    if (over) this.preload(owner);
    events.refresh();
  }

  addSource(owner: Owner, source: Source): ManagedTransfer {
    const engine = this.#engine;
    const upload = engine.create(owner, factsOf(source), { source });
    this.#prepare(owner);
    const restored = this.#supplyRestored(upload);
    if (restored) return restored;
    const error = this.#refusal(upload, this.#tally(owner));
    if (!error) engine.admit(upload);
    else {
      upload.dispatch({ type: 'fail', error });
      engine.events.reject(owner, { file: upload.file ?? new File([], upload.name), error });
    }
    return upload;
  }

  /** Starts to load the runner and the owner's protocol, so that its first file need not wait for them. */
  preload(owner: Owner): void {
    this.#engine.runnerLoader.preload();
    // If it fails, the first attempt tries again.
    Promise.resolve(transportFor(this.#engine.owners.optionsOf(owner))).catch(() => {});
  }

  /** Returns whether there is room for the files. */
  #begin(owner: Owner, files: File[]): boolean {
    const { events, owners } = this.#engine;
    events.forgetRejections();
    const fits = sumOver(owners.all, ({ occupied }) => occupied) + files.length <= MOST_FILES;
    if (fits) this.#prepare(owner);
    // One refusal for the lot: an event for each would freeze the page, and a part would pass for the whole.
    else events.reject(owner, { file: files[0]!, error: tooManyError(MOST_FILES), count: files.length });
    return fits;
  }

  #admitEach(
    owner: Owner,
    files: File[],
    tally: Tally,
    replace?: (upload: ManagedTransfer) => void,
  ): ManagedTransfer[] {
    const engine = this.#engine;
    const options = engine.owners.optionsOf(owner);
    const added: ManagedTransfer[] = [];
    for (const file of files) {
      if (options.accept && isHousekeeping(file)) continue;
      const upload = engine.create(owner, file);
      upload.replaces = Boolean(replace);
      const restored = this.#supplyRestored(upload);
      const error = restored ? undefined : this.#refusal(upload, tally);
      const twins = error?.code === 'duplicate' ? [...tally.rows.get(rowKey(upload))] : [];
      const unsure =
        error?.code === 'type'
          ? needsAllTypes(options.accept, file.name, file.type)
          : twins.length > 0 && twins.every((twin) => twin.file && twin.pickedFile !== file);
      if (unsure) void this.#lookCloser(upload, twins, replace);
      else if (error) engine.events.reject(owner, { file, error });
      else if (restored ?? engine.admit(upload)) added.push(restored ?? upload);
      if (!restored && engine.list.has(upload)) tally.add(upload);
    }
    return added;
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

  /** Decides by the full table of types, or by the bytes of the rows that have the file's path and size. */
  async #lookCloser(
    upload: ManagedTransfer,
    twins: ManagedTransfer[],
    replace?: (upload: ManagedTransfer) => void,
  ): Promise<void> {
    const { owner, file } = upload;
    const isSame = async (twin: ManagedTransfer): Promise<boolean> =>
      (await loadComparison()).haveSameContent(twin.pickedFile!, file!);
    const answers = await Promise.allSettled(twins.length ? twins.map(isSame) : [loadAllTypes()]);
    const duplicate = answers.some((answer) => answer.status === 'fulfilled' && answer.value);
    const [{ reason } = {}] = answers.filter((answer) => answer.status === 'rejected') as { reason?: unknown }[];
    const refusal = this.#refusal(upload, this.#tally(owner), twins.length > 0 && !duplicate);
    // Without the table, nobody can say that the type is wrong.
    const error = refusal?.code === 'type' && reason ? toTransferError(reason, 'Loading') : refusal;
    if (error) this.#engine.events.reject(owner, { file: file!, error });
    else if (this.#engine.admit(upload)) replace?.(upload);
  }

  #refusal(upload: ManagedTransfer, { rows, bytes }: Tally, isDistinct = false): TransferError | undefined {
    const { owners } = this.#engine;
    const options = owners.optionsOf(upload.owner);
    const duplicate = options.noDuplicates && !isDistinct && rows.find(rowKey(upload), Boolean);
    return (
      brokenRule(upload, options) ??
      (duplicate ? new TransferError('duplicate', 'errorDuplicate') : undefined) ??
      crowdingError(owners, upload) ??
      totalSizeError((upload.replaces ? 0 : bytes) + (finalSizeOf(upload, options) ?? 0), options)
    );
  }

  /** Walks the list only for an owner whose rules need that. */
  #tally(owner: Owner): Tally {
    const options = this.#engine.owners.optionsOf(owner);
    const needed = options.noDuplicates ?? options.maxTotalSize !== undefined;
    const tally: Tally = {
      rows: new MultiMap(),
      bytes: 0,
      add(row) {
        if (!needed) return;
        tally.rows.add(rowKey(row), row);
        tally.bytes += finalSizeOf(row, options) ?? 0;
      },
    };
    if (needed) for (const row of countedRows(this.#engine, owner)) tally.add(row);
    return tally;
  }
}

/** An owner's rows by path and size, and their bytes. */
interface Tally {
  rows: MultiMap<string, ManagedTransfer>;
  bytes: number;
  add(row: ManagedTransfer): void;
}

function rowKey({ original, size, path }: ManagedTransfer): string {
  return `${original?.file.size ?? size} ${original?.path ?? path}`;
}
