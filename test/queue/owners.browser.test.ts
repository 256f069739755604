import { expect } from 'chai';
import { mountForm } from '../support/page/form.js';
import {
  createEndpoint,
  createUploadServer,
  drop,
  eventually,
  mount,
  parts,
  randomFile,
  randomFiles,
  recordEvents,
  sleep,
  untilStates,
} from '../support/page/index.js';

function mountPair(first, second) {
  const common = `queue="${crypto.randomUUID()}" endpoint="/upload" value-from="name"`;
  return mountForm(
    `<upload-progress ${common} name="a" ${first}></upload-progress><upload-progress ${common} name="b" ${second}></upload-progress>`,
  );
}

describe('elements of one queue', () => {
  it('leave each other’s held files alone', async () => {
    const { elements } = await mountPair('manual', '');
    const [manual, other] = elements;
    manual.addFiles([randomFile('held.bin')]);
    other.setAttribute('retries', '1');
    other.addFiles([randomFile()]);
    await untilStates(other, 'queued', 'done');

    other.manual = true;
    other.start();
    await sleep(0);
    await untilStates(other, 'queued', 'done');
  });

  it('keep their rules and their notices to themselves', async () => {
    const { elements } = await mountPair('max-files="1" accept=".txt" manual', 'manual');
    const [strict, free] = elements;
    expect(free.addFiles(randomFiles(2))).to.have.length(2);
    expect(strict.addFiles([randomFile('1.txt'), randomFile('2.txt')])).to.have.length(1);
    await eventually(() => expect(elements.map((one) => parts(one, 'rejections').length)).to.deep.equal([1, 0]));
  });

  it('give the form their own values, and replace only their own file', async () => {
    const { elements, entries } = await mountPair('', '');
    drop(elements[0], [randomFile('old.bin')]);
    drop(elements[1], [randomFile('other.bin')]);
    await untilStates(elements[0], 'done', 'done');
    drop(elements[0], [randomFile('new.bin')]);
    await eventually(() => expect(entries()).to.deep.equal(['a=new.bin', 'b=other.bin']));
  });

  it('are required, and blocked, each by its own files', async () => {
    const { elements } = await mountPair('required', '');
    elements[1].validate = () => false;
    elements[1].addFiles([randomFile()]);
    await untilStates(elements[1], 'failed');
    expect(elements.map(({ validity }) => [validity.valueMissing, validity.customError])).to.deep.equal([
      [true, false],
      [false, true],
    ]);
  });
});

describe('a file’s own destination', () => {
  it('is set in upload-add, and its fields are laid over its owner’s', async () => {
    const [usual, own] = [await createEndpoint(), await createEndpoint()];
    const element = await mount({ endpoint: usual.url, fields: '{"album":"1","user":"u"}' });
    element.addEventListener('upload-add', ({ detail: { upload } }) => {
      if (upload.name === '1.bin') Object.assign(upload, { endpoint: own.url, fields: { album: '2' } });
    });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'done', 'done');

    expect((await own.arrivals()).map(({ fields }) => fields)).to.deep.equal([{ album: '2', user: 'u' }]);
    expect((await usual.arrivals()).map(({ fields }) => fields)).to.deep.equal([{ album: '1', user: 'u' }]);
  });

  it('cannot be set once it has started', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const [upload] = (await mount({ endpoint: endpoint.url })).addFiles([randomFile()]);
    await endpoint.untilStates('held');
    expect(() => (upload.endpoint = '/elsewhere')).to.throw(/has started/);
    expect(() => (upload.fields = {})).to.throw(/has started/);
  });

  it('is its owner’s at the time that it starts, if it has none', async () => {
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: '/nowhere', manual: '' });
    element.addFiles([randomFile()]);
    element.endpoint = endpoint.url;
    element.start();
    await endpoint.untilStates('answered');
  });

  it('is never split between two albums', async () => {
    const server = await createUploadServer();
    await server.intercept({ method: 'POST', skip: 1, reply: { status: 400 } });
    const element = await mount({ ...server.attributes('dropzone'), 'chunk-size': 1000, fields: '{"album":1}' });
    element.addFiles([randomFile('a.bin', 3000)]);
    await untilStates(element, 'failed');
    element.fields = { album: 2 };
    element.retry();
    await untilStates(element, 'done');
    expect(await server.requests('POST')).to.have.length(2 + 3);
  });
});

describe('work that nobody can reach', () => {
  const asksBeforeLeaving = () => !window.dispatchEvent(new Event('beforeunload', { cancelable: true }));

  it('is no reason to stay on the page, until its element is back', async () => {
    const element = await mount({ endpoint: '/upload', manual: '' });
    element.addFiles([randomFile()]);
    await eventually(() => expect(asksBeforeLeaving()).to.equal(true));
    element.remove();
    await eventually(() => expect(asksBeforeLeaving()).to.equal(false));
    document.body.append(element);
    await eventually(() => expect(asksBeforeLeaving()).to.equal(true));
  });
});

describe('the queue', () => {
  it('stays paused when its batch ends', async () => {
    const element = await mount({ endpoint: '/upload' });
    const events = recordEvents(element);
    element.pause();
    element.addFiles([randomFile()])[0].cancel();
    await events.until('upload-complete');
    element.addFiles([randomFile()]);
    await untilStates(element, 'cancelled', 'paused');
    element.resume();
    await untilStates(element, 'cancelled', 'done');
  });

  it('does not let a cancelled file back in past max-files', async () => {
    const element = await mount({ endpoint: '/upload', 'max-files': 1 });
    const events = recordEvents(element);
    const [first] = element.addFiles([randomFile()]);
    first.cancel();
    element.addFiles([randomFile()]);
    first.retry();
    await untilStates(element, 'cancelled', 'done');
    expect(events.details('upload-reject')[0].error.code).to.equal('too-many');
  });

  it('goes on past a validate that never answers, and then fails its file', async () => {
    const element = await mount({ endpoint: '/upload', concurrency: 1, 'stall-timeout': 0.3 });
    element.validate = ({ name }) => name !== '1.bin' || new Promise(() => {});
    const [stuck] = element.addFiles(randomFiles(2));
    await untilStates(element, 'failed', 'done');
    expect(stuck.error.message).to.include('"validate" did not answer');
  });
});
