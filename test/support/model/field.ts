import { expect } from 'chai';
import { mountForm } from '../page/form.js';
import { drop, randomFile, sleep } from '../page/index.js';

const describeAll = (values, note = '') => values.map((value) => ({ name: `${value}${note}.txt`, value }));
const choose = (list, number) => list[number % list.length];

/**
 * A form field with an application around it, and a model of the values that it must have. `echo` is the property into
 * which the application writes what it hears.
 */
export class Field {
  /** What the application has in `existing`. */
  stored = ['a', 'b'];
  /** The values that the field has when no replacement is on its way. */
  held = new Set();
  /** Stored values that have been taken away. */
  away = new Set();
  heard = [];
  #replies = new Map();
  #count = 0;

  static async open({ single, shared, echo }) {
    const field = Object.assign(new Field(), { single, echo });
    if (single) field.stored = ['a'];
    const attributes = `${single ? 'max-files="1"' : 'multiple'} ${shared ? `queue="${Math.random()}"` : ''}`;
    const { element, form } = await mountForm(
      `<upload-progress name="f" removed-name="gone" concurrency="50" retries="0" ${attributes}></upload-progress>`,
    );
    Object.assign(field, { element, form, held: new Set(field.stored) });
    element.transport = { send: ({ upload }) => new Promise((...ends) => field.#replies.set(upload, ends)) };
    element.existing = describeAll(field.stored);
    field.#listen();
    await element.updateComplete;
    return field;
  }

  #listen() {
    const { element } = this;
    for (const type of ['change', 'upload-add', 'upload-remove', 'upload-move', 'upload-success'])
      element.addEventListener(type, () => this.heard.push(type));
    if (this.echo === 'value')
      element.addEventListener('input', () => Object.assign(element, { value: element.value }));
    if (this.echo !== 'existing') return;
    element.addEventListener('upload-success', ({ detail: { upload } }) => this.#store([...this.stored, upload.value]));
    element.addEventListener('upload-remove', ({ detail: { upload } }) => {
      if (this.stored.includes(upload.value)) this.#store(this.stored.filter((value) => value !== upload.value));
    });
  }

  #store(values, note) {
    for (const value of this.stored.filter((one) => !values.includes(one))) {
      this.held.delete(value);
      this.away.delete(value);
    }
    this.stored = values;
    this.element.existing = describeAll(values, note);
  }

  #takeAway(value) {
    this.held.delete(value);
    if (this.stored.includes(value)) this.away.add(value);
  }

  #rows(...states) {
    return this.element.uploads.filter(({ state }) => states.includes(state));
  }

  get values() {
    return new FormData(this.form).getAll('f');
  }

  byPerson = {
    pick: () => drop(this.element, [randomFile(`new${++this.#count}`)]),
    finish: (number) => {
      const upload = choose(this.#rows('sending'), number);
      if (!upload) return;
      if (this.single) for (const value of [...this.held]) this.#takeAway(value);
      this.held.add(upload.name);
      this.#replies.get(upload)[0]({ status: 200, headers: {}, body: upload.name });
    },
    fail: async (number) => {
      const upload = choose(this.#rows('sending'), number);
      this.#replies.get(upload)?.[1](new Error('refused'));
      await upload?.finished.catch(() => {});
    },
    cancel: (number) => choose(this.#rows('sending'), number)?.cancel(),
    retry: (number) => choose(this.#rows('failed', 'cancelled'), number)?.retry(),
    remove: (number) => {
      const upload = choose(this.element.uploads, number);
      if (upload?.value) this.#takeAway(upload.value);
      upload?.remove();
    },
    move: (number) => choose(this.element.uploads, number)?.move(number % 3),
  };

  byApplication = {
    'set the same files': (number) => this.#store([...this.stored], number),
    'store one more': () => {
      if (this.single) return;
      this.held.add(`more${++this.#count}`);
      this.#store([...this.stored, `more${this.#count}`]);
    },
    'store one fewer': (number) => this.#store(this.stored.filter((value) => value !== choose(this.stored, number))),
    'set the same value': () => (this.element.value = structuredClone(this.element.value)),
    'set another value': (number) => {
      const { values } = this;
      if (this.single && this.#rows('sending', 'failed').length) return;
      const named = `named${++this.#count}`;
      const wanted = this.single ? [named] : [named, ...values.filter((value) => value !== choose(values, number))];
      for (const value of values) if (!wanted.includes(value)) this.#takeAway(value);
      this.held.add(named);
      this.element.value = wanted;
      this.wantedOrder = wanted;
    },
    'move it out and back': async () => {
      this.element.remove();
      await sleep(0);
      this.form.append(this.element);
    },
  };

  async act(name, number) {
    const before = this.values;
    this.heard = [];
    this.wantedOrder = undefined;
    await (this.byPerson[name] ?? this.byApplication[name])(number);
    await sleep(0);
    await this.element.updateComplete;

    const { values, element } = this;
    const replacing = this.single && this.#rows('sending', 'failed').length > 0;
    expect(values, 'the values').to.have.members(replacing ? [] : [...this.held]);
    expect(element.value, 'value').to.deep.equal(this.single ? values.join() : values);
    expect(
      this.#rows('done').map(({ value }) => value),
      'the rows',
    ).to.deep.equal(values);
    const gone = this.stored.filter((value) => !values.includes(value));
    expect(new FormData(this.form).getAll('gone'), 'the removed values').to.have.members(gone);
    const inBoth = (first, second) => first.filter((value) => second.includes(value));
    if (this.wantedOrder) expect(values, 'the order that was set').to.deep.equal(this.wantedOrder);
    else if (name !== 'move') expect(inBoth(values, before), 'the order').to.deep.equal(inBoth(before, values));
    if (name in this.byApplication) expect(this.heard, 'events for its own change').to.deep.equal([]);
    else expect(this.heard.includes('change'), 'change').to.equal(values.join() !== before.join());
  }
}
