import { expect } from 'chai';
import { digestOf, eventually, part, parts, sleep, storedRecords, textOf } from '../page/index.js';
import { isFinished, isInProgress } from './world.js';

async function expectStored(world, upload) {
  const row = world.rows.get(upload);
  if (row.checked) return;
  row.checked = true;
  const { album, relativePath = upload.name } = await world.server.fieldsOf(upload);
  expect(await world.server.stored(upload), `the bytes of ${upload.path}`).to.deep.equal(await digestOf(upload.file));
  expect([upload.path, relativePath], 'the path').to.deep.equal(Array(2).fill(upload.file.webkitRelativePath));
  expect([...row.albums], `the album of ${upload.path}`).to.include(album);
}

function expectRulesKept(world) {
  for (const [upload, { owner }] of world.rows) {
    if (owner.name === 'a') expect(upload.size, 'max-size').to.be.at.most(3500);
    else expect(upload.name, 'accept').to.match(/\.txt$/);
  }
  const first = world.mounted.find(({ name }) => name === 'a');
  expect(world.rowsOf(first).filter(({ state }) => state !== 'cancelled').length, 'max-files').to.be.at.most(4);
}

function expectTotals({ queue }) {
  const { uploads, counts, progress } = queue;
  for (const [state, count] of Object.entries(counts)) {
    if (state === 'done' || state === 'cancelled') continue;
    expect(count, `the count of ${state}`).to.equal(uploads.filter((upload) => upload.state === state).length);
  }
  const lacking = uploads.filter(({ state }) => state !== 'done' && state !== 'cancelled');
  const bytesLeft = lacking.reduce((bytes, upload) => bytes + upload.size - upload.progress.loaded, 0);
  expect(progress.total - progress.loaded, 'the bytes left').to.equal(bytesLeft);
  if (lacking.length) expect(progress.percent, 'the percent').to.be.below(100);
}

function expectFormValues(world) {
  const values = new world.tab.window.FormData(world.form);
  for (const owner of world.mounted) {
    const done = world.rowsOf(owner).filter(({ state }) => state === 'done');
    const expected = done.map(({ response }) => response.reference ?? response.body.id);
    expect([...values.getAll(owner.name)], `the values of ${owner.name}`).to.deep.equal(expected);
  }
  const kept = world.queue.uploads.some(({ existing }) => existing);
  expect([...values.getAll('gone')], 'the removed values').to.deep.equal(kept ? [] : ['old']);
}

export async function expectInvariants(world) {
  await sleep(0);
  world.followHeldSubmit();
  world.submitHeld &&= world.mounted.some(({ element }) => element.isUpdatePending || parts(element, 'note').length);
  world.expectNoFaults();
  expectRulesKept(world);
  expectTotals(world);
  if (!world.queue.uploads.some(isInProgress))
    expect(world.batchOpen, 'a batch without upload-complete').to.equal(false);
  await eventually(() => {
    expectFormValues(world);
    const failed = world.queue.uploads.some(({ state }) => state === 'failed');
    expect(/failed/.test(textOf(part(world.summary, 'summary-status'))), 'the summary names a failure').to.equal(
      failed,
    );
  });
  for (const upload of world.rows.keys()) if (upload.state === 'done') await expectStored(world, upload);
}

/** Lets everything finish, takes everything away, and looks for what is left. */
export async function expectCleanEnd(world) {
  const { queue, tab } = world;
  world.release(world.owners);
  queue.start();
  for (const upload of queue.uploads) if (upload.file) upload.resume();
  await eventually(async () => {
    await world.server.release();
    expect(
      queue.uploads.filter(isInProgress).map(({ state }) => state),
      'what hangs',
    ).to.deep.equal([]);
  });
  await expectInvariants(world);

  if (world.mounted.length < 2) await world.mount('b');
  await eventually(async () => {
    // A record is listed, and so can be removed, only at its own destination.
    for (const owner of world.mounted) world.configure(owner, { album: owner.album === '1' ? '2' : '1' });
    await sleep(60);
    for (const upload of queue.uploads) upload.remove();
    await world.server.release();
    expect(await storedRecords(), 'records').to.deep.equal([]);
  });
  expect(queue.uploads.every(isFinished)).to.equal(true);
  world.form.remove();
  // axios adds one listener when it loads.
  const leftovers = () => world.leftovers().filter((resource) => resource !== 'message listener');
  await eventually(() => expect(leftovers().join(), 'left over').to.equal(''));
  expect(tab.window.dispatchEvent(new tab.window.Event('beforeunload', { cancelable: true }))).to.equal(true);
  world.expectNoFaults();
}
