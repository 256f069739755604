import type { Engine } from '../../queue/engine.js';
import type { Runner } from '../../queue/runner.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { Owner } from '../../transfer/owner.js';
import { isOutcome } from '../../transfer/transfer.js';
import { CombinedReadings } from './combined-readings.js';
import type { JobFacts } from './job.js';
import { claimOutcomes, eraseJob } from './job-store.js';
import { fieldOf } from './make-offer.js';
import type { Command, HostSnapshot, JobSnapshot, Message } from './messages.js';
import { Mirror, type MirrorDelegate } from './mirror.js';
import { freshTokens } from './page-credentials.js';

/** Keeps a row in a page's queue for each job that the hosts tell of. */
export class JobRows {
  readonly readings: CombinedReadings;
  readonly #byId = new Map<string, Mirror>();
  readonly #byRow = new WeakMap<ManagedTransfer, Mirror>();
  /** The offers that wait for their host's answer. */
  readonly #offers = new WeakMap<Mirror, { answered: Promise<void>; settle: () => void }>();
  /** The jobs that this page shows no more, and whether it has asked for their removal. */
  readonly #dismissed = new Map<string, boolean>();
  /** The owners of the rows whose element is on another page. */
  readonly #absent = new Map<string, Owner>();
  readonly #engine: Engine;
  readonly #runner: Runner;
  readonly #post: (message: Message) => void;
  readonly #delegate: MirrorDelegate = {
    send: (mirror, command) => this.#send(mirror, command),
    release: (mirror) => this.#release(mirror),
    optionsFor: (row) => this.#engine.owners.optionsFor(row),
  };

  constructor(engine: Engine, runner: Runner, post: (message: Message) => void) {
    this.#engine = engine;
    this.#runner = runner;
    this.#post = post;
    this.readings = runner.readings = new CombinedReadings(runner.readings, engine.batch.totals);
    engine.events.observers.add({ onChange: (row) => this.#follow(row) });
  }

  get all(): Mirror[] {
    return [...this.#byId.values()];
  }

  get(id: string): Mirror | undefined {
    return this.#byId.get(id);
  }

  /** Resolves once the host has taken a row's file, or will not. */
  answerFor(row: ManagedTransfer): Promise<void> | undefined {
    const mirror = this.#byRow.get(row);
    return mirror && this.#offers.get(mirror)?.answered;
  }

  /** Notes that a row's file is being offered to a host. The job's first snapshot says that it was taken. */
  expect(row: ManagedTransfer, facts: JobFacts, host: string): void {
    let settle!: () => void;
    const answered = new Promise<void>((resolve) => (settle = resolve));
    this.#offers.set(this.#link(row, facts, host), { answered, settle });
  }

  /** The job is no more. A row that was only offered is sent by the page, and any other leaves the list. */
  lose(mirror: Mirror): void {
    this.#release(mirror);
    if (mirror.last) this.#engine.withdraw(mirror.row);
  }

  async show(snapshot: HostSnapshot): Promise<void> {
    const { host, jobs } = snapshot;
    const isNew = ({ facts: { id }, state }: JobSnapshot): boolean =>
      !this.#byId.has(id) && !this.#dismissed.has(id) && state !== 'cancelled';
    const fields = jobs.some(isNew) ? await this.#fields() : undefined;
    const ended = jobs.filter(({ state }) => state === 'done' || state === 'failed').map(({ facts }) => facts.id);
    // Claimed before any event fires, since a listener may well leave the page.
    const claimed = new Set(ended.length ? await claimOutcomes(ended).catch(() => ended) : []);

    this.readings.hosts.set(host, snapshot);
    const told: ManagedTransfer[] = [];
    for (const job of jobs.filter(isNew).sort((a, b) => a.facts.addedAt - b.facts.addedAt)) {
      const { facts } = job;
      const owner = fields?.get(facts.field) ?? this.#absentOwner(facts);
      const row = this.#engine.create(owner, facts, { status: { kind: 'queued' } });
      if (isOutcome(job.state) && !claimed.has(facts.id)) told.push(row);
      else if (!this.#engine.admit(row)) this.#dismissed.set(facts.id, false);
      if (!this.#dismissed.has(facts.id)) this.#link(row, facts, host);
    }
    // A row that is not on the list fires no event.
    for (const job of jobs) this.#update(job, host);
    if (told.length) this.#engine.prepend(told);
    for (const row of told) this.#engine.batch.add(row);
    for (const id of ended) this.#post({ type: 'command', id, command: 'told' });
    if (snapshot.total) this.#runner.reportProgress();
    this.#engine.events.refresh();
  }

  #update(job: JobSnapshot, host: string): void {
    const { id } = job.facts;
    const mirror = this.#byId.get(id);
    // The command may have reached the host before the file did.
    if (this.#dismissed.get(id) && !isOutcome(job.state)) this.#post({ type: 'command', id, command: 'remove' });
    if (!mirror || mirror.row.state === 'done') return;
    const { row, last } = mirror;
    if (job.state === 'cancelled' && row.state === 'failed') return this.lose(mirror);
    const pausedMeanwhile = this.#offers.has(mirror) && row.state === 'paused';
    mirror.host = host;
    mirror.show(job);
    this.readings.follow(mirror);
    if (last) return;
    // These two follow changes of status only, and the row may have kept its own.
    this.#runner.scheduler.follow(row);
    if (this.#engine.list.has(row)) this.#engine.events.changed(row);
    this.#engine.wake();
    if (pausedMeanwhile) row.pause();
    this.#settleOffer(mirror);
  }

  /** Passes on what happens to a row outside of its lifecycle: its removal, and anything while it is being offered. */
  #follow(row: ManagedTransfer): void {
    const mirror = this.#byRow.get(row);
    if (!mirror) return;
    this.readings.follow(mirror);
    if (!this.#engine.list.has(row) || row.state === 'cancelled') {
      this.#send(mirror, 'remove');
      this.#release(mirror);
    } else if (this.#offers.has(mirror) && !mirror.last) {
      this.#send(mirror, row.state === 'paused' ? 'pause' : 'resume');
    }
  }

  #send({ row, facts }: Mirror, command: Command): void {
    const { id } = facts;
    if (command === 'retry') this.#post(freshTokens(row, facts, this.#engine.owners.optionsFor(row)));
    this.#post({ type: 'command', id, command });
    if (command !== 'remove') return;
    this.#dismissed.set(id, true);
    // The host may be gone, or close with this page before it has heard.
    eraseJob(id).catch(() => {});
  }

  #link(row: ManagedTransfer, facts: JobFacts, host: string): Mirror {
    const mirror = new Mirror(row, facts, host, this.#delegate);
    this.#byId.set(facts.id, mirror);
    this.#byRow.set(row, mirror);
    return mirror;
  }

  #release(mirror: Mirror): void {
    const { id } = mirror.facts;
    if (!this.#dismissed.has(id)) this.#dismissed.set(id, false);
    this.#byId.delete(id);
    this.#byRow.delete(mirror.row);
    mirror.detach();
    this.readings.follow(mirror);
    this.#settleOffer(mirror);
  }

  #settleOffer(mirror: Mirror): void {
    this.#offers.get(mirror)?.settle();
    this.#offers.delete(mirror);
  }

  /** The elements of this page, by the digest under which their jobs know them. */
  async #fields(): Promise<Map<string, Owner>> {
    const { owners } = this.#engine;
    const present = owners.all.filter((owner) => owner.present && !owner.passive && owners.optionsOf(owner).background);
    return new Map(await Promise.all(present.map(async (owner) => [await fieldOf(owners, owner), owner] as const)));
  }

  /** It has an endpoint, so that it borrows no other element's options, such as where to delete. */
  #absentOwner({ field, origin, protocol, valueFrom }: JobFacts): Owner {
    const ownOptions = { endpoint: origin, protocol, valueFrom };
    if (!this.#absent.has(field)) this.#absent.set(field, Object.assign(new Owner(), { present: false, ownOptions }));
    return this.#absent.get(field)!;
  }
}
