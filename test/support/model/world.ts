import { expect } from 'chai';
import { createProxiedServer, folderFile, openTab, trackResources, type Variant } from '../page/index.js';

/** Each element's rules. They differ, so that one's leaking into the other's files shows. */
export const RULES = {
  a: { 'max-size': 3500, 'max-files': 4, sortable: '' },
  b: { accept: '.txt', 'max-total-size': 12_000 },
};
export const SIZES = { 'x/1.txt': 3000, 'y/1.txt': 3000, '2.bin': 2500, 'big.txt': 4000, 'empty.txt': 0 };

export const isFinished = ({ state }) => /done|failed|cancelled/.test(state);
/** A restored row that waits for its file is not. */
export const isInProgress = (upload) => !isFinished(upload) && Boolean(upload.file);

/** A page with a form and up to two uploaders on one queue, a real server, and a model of what must be true. */
export class World {
  disk = Object.fromEntries(Object.entries(SIZES).map(([path, size]) => [path, folderFile(path, size)]));
  settings = { a: { album: '1', manual: false }, b: { album: '1', manual: true } };
  /** What listeners saw go wrong. */
  faults = [];

  static async open(variant: Variant, extra = {}) {
    const world = new World();
    const { server, proxy, attributes } = await createProxiedServer(variant);
    const common = { 'chunk-size': 1000, 'retry-delay': 0.01, retries: 2, persist: '', multiple: '', queue: 'q' };
    Object.assign(world, { server, proxy, attributes: { ...attributes, ...common, ...extra } });
    if (variant !== 'tus') world.attributes['value-from'] = 'id';
    world.tab = await openTab({ queue: 'q', variant: 'summary' });
    await world.enter(['a']);
    return world;
  }

  /** Sets up a page that has just loaded. */
  async enter(names) {
    const { window, element: summary } = this.tab;
    Object.assign(this, { summary, queue: summary.transferQueue, owners: [], rows: new Map(), batchOpen: false });
    window.addEventListener('unhandledrejection', ({ reason }) => this.faults.push(String(reason)));
    this.submitHeld = false;
    this.leftovers = trackResources(window);
    this.form = window.document.body.appendChild(window.document.createElement('form'));
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      const unfinished = this.mounted.flatMap((owner) => this.rowsOf(owner)).filter(isInProgress);
      if (unfinished.length) this.faults.push('The form went with unfinished files.');
    });
    const opens = ({ detail }) => (this.batchOpen ||= isInProgress(detail.upload));
    summary.addEventListener('upload-add', opens);
    summary.addEventListener('upload-state', opens);
    summary.addEventListener('upload-start', ({ detail: { upload } }) => {
      this.followHeldSubmit();
      if (this.rows.get(upload)?.held) this.faults.push(`${upload.path} was sent while its owner held it.`);
    });
    summary.addEventListener('upload-complete', () => {
      if (!this.batchOpen) this.faults.push('upload-complete fired twice for one batch.');
      if (this.queue.uploads.some(isInProgress)) this.faults.push('upload-complete fired early.');
      this.batchOpen = false;
    });
    for (const name of names) await this.mount(name);
  }

  async mount(name) {
    const element = this.tab.window.document.createElement('upload-progress');
    for (const entry of Object.entries({ ...this.attributes, ...RULES[name], name })) element.setAttribute(...entry);
    if (name === 'a')
      Object.assign(element, { existing: [{ name: 'old.txt', value: 'old', size: 1 }], removedName: 'gone' });
    const owner = { name, element };
    this.owners.push(owner);
    this.configure(owner, this.settings[name]);
    this.form.append(element);
    await element.updateComplete;
    if (name === 'a') this.noteExisting(owner);
  }

  noteExisting(owner) {
    const upload = this.queue.uploads.find(({ existing }) => existing);
    this.rows.set(upload, { owner, checked: true, albums: new Set() });
  }

  configure(owner, change) {
    const { album, manual } = Object.assign(this.settings[owner.name], change);
    Object.assign(owner, { album, manual });
    Object.assign(owner.element, { fields: { album }, manual });
    for (const [upload, row] of this.rows) {
      if (row.owner === owner && upload.state !== 'done') row.albums.add(album);
    }
    if (!manual) this.release([owner]);
  }

  release(owners) {
    for (const row of this.rows.values()) if (owners.includes(row.owner)) row.held = false;
  }

  /** While a submit is held, the form starts whatever it comes to answer for. */
  followHeldSubmit() {
    if (this.submitHeld) this.release(this.mounted.flatMap((owner) => this.answeredBy(owner)));
  }

  get mounted() {
    return this.owners.filter(({ element }) => element.isConnected);
  }

  /** The owner, and the elements like it that have left. */
  answeredBy(owner) {
    const isLike = (other) => !other.element.isConnected && other.name === owner.name && other.album === owner.album;
    return this.owners.filter((other) => other === owner || isLike(other));
  }

  rowsOf(owner) {
    return this.queue.uploads.filter((upload) => this.answeredBy(owner).includes(this.rows.get(upload)?.owner));
  }

  expectNoFaults() {
    expect(this.faults, this.faults.join(' ')).to.deep.equal([]);
  }
}
