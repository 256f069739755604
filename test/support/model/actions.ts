import { fileIn, folderFile, sleep } from '../page/index.js';
import { SIZES } from './world.js';

const choose = (list, number) => list[number % list.length];
const PATHS = Object.keys(SIZES);

function give(world, owner, paths) {
  const files = paths.map((path) => fileIn(world.tab.window, world.disk[path]));
  for (const upload of owner.element.addFiles(files)) {
    world.rows.set(upload, { owner, held: owner.manual, albums: new Set([owner.album]) });
  }
}

const onRow = (method) => (world, number) => choose(world.queue.uploads, number)?.[method]();
const onElement = (act) => (world, number) => act(world, choose(world.mounted, number), Math.floor(number / 2));

/** What a person, a page, a link or a server may do. The number picks whom it happens to. */
export const ACTIONS = {
  add: onElement((world, owner, number) => give(world, owner, [choose(PATHS, number)])),
  'add a folder': onElement((world, owner, number) => give(world, owner, number % 2 ? PATHS : PATHS.toReversed())),
  'pick again': onElement((world, owner) => {
    const waiting = world.queue.uploads.filter(({ file, state }) => !file && state === 'paused');
    give(world, owner, waiting.map(({ path }) => path).reverse());
  }),
  'edit the file'(world, number) {
    const path = choose(PATHS.slice(0, 3), number);
    world.disk[path] = folderFile(path, SIZES[path]);
  },
  start: onElement((world, owner) => {
    world.release(world.owners.filter((other) => !owner.manual || other === owner || !other.element.isConnected));
    owner.element.start();
  }),
  pause: onRow('pause'),
  // Resuming a row without its file would open the picker.
  resume: (world, number) =>
    choose(
      world.queue.uploads.filter(({ file }) => file),
      number,
    )?.resume(),
  retry: onRow('retry'),
  cancel: onRow('cancel'),
  remove: onRow('remove'),
  move: (world, number) => choose(world.queue.uploads, number)?.move(number % 5),
  reset(world) {
    world.form.reset();
    world.noteExisting(world.owners[0]);
  },
  'the application sets existing again': (world, number) =>
    (world.owners[0].element.existing = [
      { name: 'old.txt', value: 'old', size: 1, thumbnail: `/demo/icon.svg?${number}` },
    ]),
  'the application echoes the value': onElement((_, { element }) => (element.value = [...element.value])),
  'the application moves an element': onElement((world, { element }) => {
    world.form.append(element);
    world.submitHeld &&= world.mounted.length > 1;
  }),
  'retry all': (world) => world.summary.retry(),
  clear: (world) => world.summary.clear(),
  'change the album': onElement((world, owner) => world.configure(owner, { album: owner.album === '1' ? '2' : '1' })),
  'change manual': onElement((world, owner) => world.configure(owner, { manual: !owner.manual })),
  'change concurrency': onElement(
    (_, { element }, number) => (element.concurrency = choose([1, 3, undefined], number)),
  ),
  'mount or unmount the second element'(world) {
    const second = world.mounted.find(({ name }) => name === 'b');
    return second ? second.element.remove() : world.mount('b');
  },
  submit(world) {
    world.submitHeld = true;
    world.form.requestSubmit();
  },
  async reload(world) {
    const names = world.mounted.map(({ name }) => name);
    await world.tab.reload();
    await world.enter(names);
    await world.server.release();
    await sleep(60);
  },
  async 'lose the link'(world) {
    await world.proxy.darken();
    await sleep(20);
    await world.proxy.darken(false);
  },
  'the server holds a request': (world, number) =>
    world.server.intercept({ method: world.method, skip: number % 3, times: 2, hold: true }),
  'the server lets go': (world) => world.server.release(),
  'the server refuses': (world, number) =>
    world.server.intercept({ method: world.method, reply: { status: choose([400, 503], number) } }),
  'a reply is lost': (world, number) =>
    world.server.intercept({ method: world.method, skip: number % 3, loseReply: true }),
  wait: () => sleep(50),
};
