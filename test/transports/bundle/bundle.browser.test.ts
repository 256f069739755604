import { expect } from 'chai';
import { mountForm } from '../../support/page/form.js';
import {
  clickInRow,
  createEndpoint,
  createUploadServer,
  digestOf,
  eventually,
  folderFile,
  LARGER_THAN_BUFFERS,
  mount,
  randomFile,
  randomFiles,
  skipTime,
  sleep,
  untilStates,
} from '../../support/page/index.js';

async function setUp(query = '', attributes = {}) {
  const server = await createUploadServer();
  const { endpoint, ...rest } = server.attributes('multer');
  const element = await mount({ ...rest, endpoint: endpoint + query, 'retry-delay': 0.01, ...attributes });
  async function expectStored(uploads = element.uploads) {
    await untilStates({ uploads }, ...uploads.map(() => 'done'));
    for (const upload of uploads) expect(await server.stored(upload)).to.deep.equal(await digestOf(upload.file));
  }
  return { server, element, expectStored, count: async () => (await server.requests()).length };
}

describe('files-per-request, to multer', () => {
  for (const concurrency of [1, '']) {
    it(`fills its requests, with concurrency "${concurrency}"`, async () => {
      const { element, expectStored, count } = await setUp('', { concurrency });
      element.addFiles(randomFiles(65));
      await expectStored();
      expect(await count()).to.equal(7);
    });
  }

  it('keeps within max-request-size, and sends a larger file alone', async () => {
    const { server, element, expectStored } = await setUp('', { 'max-request-size': '10 kB', concurrency: 1 });
    element.addFiles([...randomFiles(6, 3000), randomFile('large.bin', 50_000), randomFile()]);
    await expectStored();
    const sizes = (await server.requests()).map(({ headers }) => Math.floor(headers['content-length'] / 1000));
    expect(sizes).to.deep.equal([9, 9, 50, 1]);
  });

  it('keeps each file’s path, and files with other fields apart', async () => {
    const { element, expectStored, count } = await setUp();
    element.addEventListener('upload-add', ({ detail: { upload } }) => (upload.fields = { album: upload.path[0] }));
    element.addFiles(['a/1.txt', 'b/1.txt', 'a/x/1.txt', 'b/2.txt'].map((path) => folderFile(path)));
    await expectStored();
    expect(await count()).to.equal(2);
    for (const { path, response } of element.uploads)
      expect(response.body.fields).to.deep.equal({ album: path[0], relativePath: path });
  });

  for (const path of ['originalname', 'files[0].originalname']) {
    it(`gives the form each file’s own value, from ${path}`, async () => {
      const { endpoint } = (await createUploadServer()).attributes('multer');
      const { element, entries } = await mountForm(
        `<upload-progress name="f" endpoint="${endpoint}?under=files" files-per-request="5" value-from="${path}"></upload-progress>`,
      );
      element.addFiles(randomFiles(2));
      await eventually(() => expect(entries()).to.deep.equal(['f=1.bin', 'f=2.bin']));
    });
  }

  it('gives each file its own percent, and loses none when one is cancelled', async () => {
    const { server, element, expectStored } = await setUp('', { 'max-request-size': '1 GB' });
    await server.intercept({ hold: true });
    const [first, large, last] = element.addFiles([
      randomFile(),
      randomFile('b.bin', LARGER_THAN_BUFFERS),
      randomFile('c.bin'),
    ]);
    await eventually(() => expect(large.progress.loaded).to.be.above(0));
    expect([first.progress.percent, last.progress.percent]).to.deep.equal([99, 0]);
    large.cancel();
    await expectStored([first, last]);
  });

  for (const query of ['?refuse=3.bin', '?refuse=3.bin&status=500', '?fault=3.bin']) {
    it(`fails only the file that is at fault: ${query}`, async () => {
      const { element, expectStored } = await setUp(query);
      const uploads = element.addFiles(randomFiles(8));
      await expectStored(uploads.toSpliced(2, 1));
      await untilStates({ uploads: [uploads[2]] }, 'failed');
      expect(uploads[2].error.message).to.match(/Not that one|virus/);
    });
  }

  it('keeps to concurrency while it looks for that file', async () => {
    const { server, element } = await setUp('?keep=1', { concurrency: 2 });
    await server.intercept({ skip: 1, times: 9, hold: true });
    element.addFiles(randomFiles(8));
    await eventually(async () => expect(await server.requests()).to.have.length(3));
    await sleep(100);
    expect(await server.requests()).to.have.length(3);
  });

  it('sends again the files that the reply leaves out', async () => {
    const { element, expectStored, count } = await setUp('?keep=3');
    element.addFiles(randomFiles(9));
    await expectStored();
    expect(await count()).to.equal(3);
  });

  it('never calls a file done that no reply lists', async () => {
    const { element } = await setUp('?keep=0&under=files');
    element.addFiles(randomFiles(2));
    await untilStates(element, 'failed', 'failed');
  });

  it('fails all with the reason, when a refusal lists them', async () => {
    const body = { success: false, error: 'Quota exceeded', files: ['1.bin', '2.bin'] };
    const element = await mount({
      endpoint: (await createEndpoint(Array(3).fill({ body }))).url,
      'files-per-request': 2,
    });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'failed', 'failed');
    expect(element.uploads.map(({ error }) => error.message)).to.deep.equal(['Quota exceeded', 'Quota exceeded']);
  });

  it('sends a request again on Retry, when it has had no answer', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }, { status: 204, body: '' }, { status: 204, body: '' }]);
    const element = await mount({
      endpoint: endpoint.url,
      'files-per-request': 3,
      concurrency: 1,
    });
    const [first] = element.addFiles(randomFiles(3));
    await untilStates(element, 'waiting', 'waiting', 'waiting');
    skipTime(31_000);
    await clickInRow(element, 'retry');
    await untilStates(element, 'done', 'done', 'done');
    expect(first.response.status).to.equal(204);
  });

  it('takes a reply without a list for all of them', async () => {
    const endpoint = await createEndpoint([{ status: 204, body: '' }]);
    const element = await mount({ endpoint: endpoint.url, 'files-per-request': 3, manual: '' });
    element.addFiles(randomFiles(3));
    element.start();
    await untilStates(element, 'done', 'done', 'done');
    await endpoint.untilStates('answered');
  });
});
