import { expect } from 'chai';
import {
  createEndpoint,
  createUploadServer,
  digestOf,
  drop,
  eventually,
  mount,
  part,
  pick,
  randomFile,
  RECEIVER_URL,
  recordEvents,
  storedFile,
  textOf,
  untilStates,
} from '../support/page/index.js';
import { clearRecords, storedRecords } from '../support/page/records.js';
import { openTab } from '../support/page/tabs.js';

describe('accept', () => {
  const cases = [
    ['.pdf', 'A.PDF', ''],
    ['text/csv', 'excel.csv', 'application/vnd.ms-excel'],
    ['text/csv', 'untyped.csv', ''],
  ];
  for (const [accept, name, type] of cases) {
    it(`"${accept}" takes a dropped ${name}`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL, accept });
      drop(element, [randomFile(name, 10, type)]);
      await untilStates(element, 'done');
    });
  }

  it('reaches the dialog in the form that browsers understand', async () => {
    const element = await mount({ endpoint: RECEIVER_URL }, '<input type="file" accept="PDF; *.Txt">');
    const opened = [];
    element.addEventListener('click', (event) => opened.push(event.composedPath()[0].accept));
    await pick(part(element, 'browse'), { 'a.txt': 'text' });
    await untilStates(element, 'done');

    expect(opened.filter(Boolean)).to.deep.equal(['.pdf,.txt']);
  });
});

describe('validate', () => {
  const refusals = {
    false: [async () => false, 'This file is not accepted.'],
    'a message': [async () => 'Too <b>blurred</b>.', 'Too <b>blurred</b>.'],
    'a rejection': [() => Promise.reject(new Error('No faces.')), 'No faces.'],
    'a throw': [() => JSON.parse('{'), 'JSON'],
  };
  for (const [answer, [refuse, message]] of Object.entries(refusals)) {
    it(`fails a file by ${answer}, unsent and with no retry, while the next goes on`, async () => {
      const endpoint = await createEndpoint();
      const element = await mount({ endpoint: endpoint.url });
      const asked = [];
      element.validate = ({ name }) => (asked.push(name), name === 'bad.bin' ? refuse() : undefined);
      const [bad] = element.addFiles([randomFile('bad.bin'), randomFile('good.bin')]);
      await untilStates(element, 'failed', 'done');

      expect([bad.error.code, asked.sort()]).to.deep.equal(['type', ['bad.bin', 'good.bin']]);
      await eventually(() => expect(textOf(element)).to.include(message));
      expect((await endpoint.arrivals()).map(({ file }) => file.name)).to.deep.equal(['good.bin']);
    });
  }

  it('is asked again when the person retries a file that it refused', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    const answers = [false, true];
    element.validate = () => answers.shift();
    element.addFiles([randomFile()]);
    await untilStates(element, 'failed');
    element.retry();
    await untilStates(element, 'done');
  });

  it('shows the file as preparing, and a cancel meanwhile spares the transform', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, concurrency: 1 });
    const answer = Promise.withResolvers();
    const transformed = [];
    element.validate = () => answer.promise;
    element.transform = ({ name }) => void transformed.push(name);
    const [first] = element.addFiles([randomFile('a.bin'), randomFile('b.bin')]);
    await untilStates(element, 'preparing', 'queued');
    first.cancel();
    answer.resolve();
    await untilStates(element, 'cancelled', 'done');

    expect(transformed).to.deep.equal(['b.bin']);
  });
});

describe('transform', () => {
  it('comes after the type rule and before the size rules, and its result is what is sent and counted', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, accept: '.png', 'min-size': 10, 'max-size': 500 });
    const events = recordEvents(element);
    const sizes = { 'fits.png': 100, 'large.png': 501, 'small.png': 9 };
    element.transform = async (file) => new File([file.slice(0, sizes[file.name])], 'made.jpg', { type: 'image/jpeg' });
    const files = [...Object.keys(sizes), 'wrong.jpg'].map((name) => randomFile(name, 1000));
    const [fits, large, small] = element.addFiles(files);
    await untilStates(element, 'done', 'failed', 'failed');

    expect([large.error.code, small.error.code]).to.deep.equal(['too-large', 'too-small']);
    expect(events.details('upload-reject').map(({ file }) => file.name)).to.deep.equal(['wrong.jpg']);
    expect(fits.response.body).to.include({ name: 'made.jpg', type: 'image/jpeg' });
    expect(await storedFile(fits)).to.deep.equal(await digestOf(files[0].slice(0, 100)));
    expect(element.progress).to.include({ loaded: 100, total: 610 });
  });

  it("keeps the file's name for a Blob, and the whole file for no result", async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    element.transform = (file) => (file.name === 'cut.png' ? file.slice(0, 5) : undefined);
    element.addFiles([randomFile('cut.png', 50, 'image/png'), randomFile('kept.png', 50, 'image/png')]);
    await untilStates(element, 'done', 'done');

    expect(element.uploads.map(({ response: { body } }) => [body.name, body.type, body.size])).to.deep.equal([
      ['cut.png', 'image/png', 5],
      ['kept.png', 'image/png', 50],
    ]);
  });

  it('runs once for a file, as validate does, across a pause in its middle and a retry', async () => {
    const endpoint = await createEndpoint([{ status: 503 }, {}]);
    const element = await mount({ endpoint: endpoint.url, 'retry-delay': 0 });
    const made = Promise.withResolvers();
    const calls = [];
    element.validate = () => void calls.push('validate');
    element.transform = () => (calls.push('transform'), made.promise);
    const [upload] = element.addFiles([randomFile()]);
    await eventually(() => expect(calls).to.have.length(2));
    upload.pause();
    upload.resume();
    await untilStates(element, 'preparing');
    made.resolve(new Blob(['made']));
    await untilStates(element, 'done');

    expect(calls).to.deep.equal(['validate', 'transform']);
    expect((await endpoint.arrivals()).map(({ file }) => file.size)).to.deep.equal([4, 4]);
  });

  const faults = {
    throws: [() => Promise.reject(new Error('No canvas.')), '"transform" failed: No canvas.'],
    'returns text': [() => 'data:image/png', '"transform" must return a File'],
  };
  for (const [fault, [transform, message]] of Object.entries(faults)) {
    it(`that ${fault} fails the file with the cause, and a retry sends it once that is put right`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL });
      element.transform = transform;
      const file = randomFile();
      const [upload] = element.addFiles([file]);
      await untilStates(element, 'failed');
      expect(upload.error.message).to.include(message);

      element.transform = undefined;
      upload.retry();
      await untilStates(element, 'done');
      expect(await storedFile(upload)).to.deep.equal(await digestOf(file));
    });
  }
});

describe('transform with persist', () => {
  beforeEach(clearRecords);

  const outcomes = { 'goes on when it makes the same bytes': 0, 'starts again when it makes other bytes': 1 };
  for (const [outcome, shift] of Object.entries(outcomes)) {
    it(`knows the picked file after a reload, and ${outcome}`, async () => {
      const server = await createUploadServer();
      await server.intercept({ method: 'PATCH', skip: 1, hold: true });
      const tab = await openTab({ ...server.attributes('tus'), 'chunk-size': 300 });
      const file = randomFile('photo.png', 1000);
      const send = (start: number) => {
        tab.element.transform = (picked) => new tab.window.File([picked.slice(start, start + 600)], 'smaller.jpeg');
        return tab.add(file)[0];
      };
      send(0);
      await eventually(async () => expect((await storedRecords())[0].stored).to.equal(300));
      await eventually(async () => expect((await server.requests('PATCH'))[1].held).to.equal(true));
      await tab.reload();
      await untilStates(tab.element, 'paused');
      expect(tab.element.uploads[0]).to.include({ name: 'photo.png', path: 'photo.png' });
      const upload = send(shift);
      await untilStates(tab.element, 'done');

      expect(upload).to.include({ name: 'smaller.jpeg', path: 'smaller.jpeg' });
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file.slice(shift, shift + 600)));
      expect(await server.requests('POST')).to.have.length(1 + shift);
    });
  }
});
