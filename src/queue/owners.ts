import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { destinationOf } from '../transfer/options/destination.js';
import { optionNames, resolveOptions } from '../transfer/options/resolve.js';
import { Owner } from '../transfer/owner.js';
import type { ResolvedOptions, TransferOptions } from '../transfer/transport.js';

/** The options that say which files an owner takes, when it sends them and what its form gets. They are never borrowed. */
const POLICY: (keyof TransferOptions)[] = [
  'accept',
  'minSize',
  'maxSize',
  'maxFiles',
  'minFiles',
  'maxTotalSize',
  'noDuplicates',
  'imageMax',
  'imageMin',
  'imageType',
  'imageQuality',
  'stripMetadata',
  'crop',
  'decodeImage',
  'validate',
  'transform',
  'manual',
  'valueFrom',
  'noUnloadWarning',
  'noWakeLock',
];

/** What an element tells its queue of itself. */
export type OwnerFacts = Pick<Owner, 'ownOptions' | 'name' | 'present' | 'passive' | 'element' | 'single'>;

/** What options mean for uploads, or for downloads. */
export interface OptionRules {
  /** Whether these options say where requests go. An owner whose options do not borrows another's. */
  hasDestination(options: TransferOptions): boolean;
  /** What follows from these options, whatever else was set. */
  impliedBy?(options: ResolvedOptions): Partial<ResolvedOptions> | undefined;
}

/** The owners of one queue, and the options of each. */
export class Owners {
  /** Owns what is added through the queue itself. In a private queue, that is the element. */
  readonly main = new Owner();
  /** Those that are in the page or have rows. */
  readonly #known = new Set([this.main]);
  readonly #hasDestination: (options: TransferOptions) => boolean;
  readonly #resolve: (options: TransferOptions) => ResolvedOptions;
  #queueOptions: TransferOptions;
  /** The last element that had a destination. Owners without one use its options. */
  #optionSource?: Owner;
  /** A file keeps the option source that it was added under. */
  readonly #optionSources = new WeakMap<ManagedTransfer, Owner>();
  /** Where each element that has left was sending at that time. */
  readonly #lastDestinations = new WeakMap<Owner, string>();
  #resolved = new WeakMap<Owner, Map<Owner | undefined, ResolvedOptions>>();

  constructor(queueOptions: TransferOptions, rules: OptionRules) {
    this.#queueOptions = { ...queueOptions };
    this.#hasDestination = (options) => rules.hasDestination(options);
    this.#resolve = (unchecked) => {
      const options = resolveOptions(unchecked);
      return Object.assign(options, rules.impliedBy?.(options));
    };
  }

  get all(): Owner[] {
    return [...this.#known];
  }

  configureQueue(options: TransferOptions): void {
    this.#queueOptions = { ...this.#queueOptions, ...options };
    this.#resolved = new WeakMap();
  }

  update(owner: Owner, facts: OwnerFacts): void {
    const arrived = facts.present && !owner.present;
    const redirected =
      facts.ownOptions.endpoint !== owner.ownOptions.endpoint || !this.#hasDestination(owner.ownOptions);
    if (owner.present && !facts.present) this.#lastDestinations.set(owner, this.#destinationOf(owner));
    Object.assign(owner, facts);
    if ((arrived || redirected) && this.#hasDestination(owner.ownOptions)) this.#optionSource = owner;
    if (owner.present) this.#known.add(owner);
    this.#resolved = new WeakMap();
    this.prune(owner);
  }

  /** Notes a new transfer. */
  register(transfer: ManagedTransfer): void {
    const source = this.optionSourceOf(transfer.owner);
    if (source) this.#optionSources.set(transfer, source);
    this.#known.add(transfer.owner);
  }

  /** A shared queue outlives its elements, so it forgets one that has left and has no rows. */
  prune(owner: Owner): void {
    if (owner !== this.main && !owner.present && !owner.occupied && !owner.count('cancelled'))
      this.#known.delete(owner);
  }

  /** Whose destination an owner uses, if it has none of its own and the queue has none either. */
  optionSourceOf(owner: Owner): Owner | undefined {
    return this.#hasDestination(owner.ownOptions) || this.#hasDestination(this.#queueOptions)
      ? undefined
      : this.#optionSource;
  }

  optionsOf(owner: Owner, source: Owner | undefined = this.optionSourceOf(owner)): ResolvedOptions {
    const bySource = this.#resolved.get(owner) ?? new Map<Owner | undefined, ResolvedOptions>();
    if (!bySource.has(source))
      this.#resolved.set(owner, bySource.set(source, this.#resolve(this.#layered(owner, source))));
    return bySource.get(source)!;
  }

  optionsFor(transfer: ManagedTransfer): ResolvedOptions {
    const { owner, ownOptions } = transfer;
    const borrows = !(ownOptions && this.#hasDestination(ownOptions)) && this.optionSourceOf(owner);
    const source = borrows ? (this.#optionSources.get(transfer) ?? borrows) : undefined;
    return ownOptions
      ? this.#resolve({ ...this.#layered(owner, source), ...ownOptions })
      : this.optionsOf(owner, source);
  }

  /** A limit of the whole link: the strictest that an element in use has set, or else the queue's own, if it has one. */
  linkLimit(name: 'concurrency' | 'maxSpeed'): number | undefined {
    const isSet = (options: TransferOptions): boolean => (options[name] ?? '') !== '';
    let limit: number | undefined;
    for (const owner of this.#known) {
      if (!isSet(owner.ownOptions) || !(owner.present || owner.inProgress)) continue;
      limit = Math.min(limit ?? Infinity, this.optionsOf(owner)[name] || Infinity);
    }
    if (isSet(this.#queueOptions)) limit ??= this.optionsOf(this.main)[name];
    return limit === Infinity && name === 'maxSpeed' ? undefined : limit;
  }

  /**
   * The owners whose files count as an element's. In an app, the form that comes back is a new element, so it takes
   * over from one that has left, if both have the same name and destination.
   */
  ownersOf(owner: Owner): Owner[] {
    if (owner.passive) return this.all;
    const namesakes = this.all.filter((other) => other !== owner && !other.present && other.name === owner.name);
    if (!namesakes.length) return [owner];
    const destination = this.#destinationOf(owner);
    return [owner, ...namesakes.filter((other) => this.#lastDestinations.get(other) === destination)];
  }

  #destinationOf(owner: Owner): string {
    return destinationOf(this.optionsOf(owner), undefined, globalThis.location?.pathname);
  }

  #layered(owner: Owner, source?: Owner): TransferOptions {
    const names = optionNames.filter((name) => source?.ownOptions[name] !== undefined && !POLICY.includes(name));
    const borrowed = Object.fromEntries(names.map((name) => [name, source!.ownOptions[name]]));
    return { ...this.#queueOptions, ...borrowed, ...owner.ownOptions };
  }
}
