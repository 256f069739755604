import { expect } from 'chai';
import { dragFromDisk, itInChromium, pickFolder } from '../support/page/disk-files.js';
import {
  createEndpoint,
  createUploadServer,
  digestOf,
  eventually,
  mount,
  part,
  randomFile,
  RECEIVER_URL,
  recordEvents,
  replaceMethod,
  untilStates,
  VARIANTS,
} from '../support/page/index.js';

const inFolder = (path: string) =>
  Object.defineProperty(randomFile(path.split('/').at(-1)), 'webkitRelativePath', { value: path });

const pathsOf = (element) => element.uploads.map(({ path }) => path);

describe('a folder', () => {
  itInChromium('of 250 files with subfolders arrives whole when dropped, each file with its path', async () => {
    // One folder has more than the 100 entries that a directory reader gives at a time.
    const folders = (index) => (index < 150 ? 'trip' : index < 249 ? `trip/day ${index % 3}` : 'trip/a/b/c/d/é');
    const paths = Array.from({ length: 250 }, (_, index) => `${folders(index)}/${index % 150}.txt`);
    const element = await mount({ endpoint: RECEIVER_URL, multiple: '' });
    const events = recordEvents(element);
    await dragFromDisk(part(element, 'dropzone'), Object.fromEntries(paths.map((path) => [path, path])));

    const { done } = await events.until('upload-complete');
    const arrived = done.map(({ response: { body } }) => [body.fields.relativePath, body.sha256]);
    const given = await Promise.all(paths.map(async (path) => [path, (await digestOf(new Blob([path]))).sha256]));
    expect(arrived.sort()).to.deep.equal(given.sort());
  });

  itInChromium('may be dropped with loose files; it is listed in natural order, and the rules apply', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, multiple: '', manual: '', accept: '.txt' });
    const events = recordEvents(element);
    const files = { 'a/10.txt': '', 'a/2.txt': '', 'a/empty/': '', 'a/x.bin': '', 'loose.txt': '' };
    await dragFromDisk(part(element, 'dropzone'), files);

    await eventually(() => expect(pathsOf(element)).to.deep.equal(['a/2.txt', 'a/10.txt', 'loose.txt']));
    expect(events.details('upload-reject').map(({ file }) => file.name)).to.deep.equal(['x.bin']);
  });

  itInChromium('with a file that cannot be read names that one, and brings the others', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, multiple: '', manual: '' });
    const events = recordEvents(element);
    // Chromium exposes the prototype of file entries only through an entry.
    element.addEventListener(
      'drop',
      ({ dataTransfer }) =>
        replaceMethod(Object.getPrototypeOf(dataTransfer.items[1].webkitGetAsEntry()), 'file', (original) => {
          return function (resolve, reject) {
            if (this.name === 'gone.txt') reject(new DOMException('', 'NotFoundError'));
            else original.call(this, resolve, reject);
          };
        }),
      true,
    );
    await dragFromDisk(part(element, 'dropzone'), { 'a/gone.txt': '', 'a/here.txt': '', 'loose.txt': '' });

    const { file, error } = await events.until('upload-reject');
    expect([file.name, error.code]).to.deep.equal(['a/gone.txt', 'unreadable']);
    expect(pathsOf(element)).to.deep.equal(['a/here.txt', 'loose.txt']);
  });

  const pickers = { directory: [{ directory: '' }, ''], webkitdirectory: [{}, '<input type="file" webkitdirectory>'] };
  for (const [attribute, [attributes, markup]] of Object.entries(pickers)) {
    itInChromium(`is picked whole with ${attribute}`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL, ...attributes }, markup);
      await pickFolder(part(element, 'browse'), { 'docs/a.txt': 'one', 'docs/old/a.txt': 'two' });
      await untilStates(element, 'done', 'done');

      const arrived = element.uploads.map(({ response }) => response.body.fields.relativePath);
      expect(arrived).to.have.members(['docs/a.txt', 'docs/old/a.txt']);
    });
  }
});

describe("a file's path", () => {
  const paths = ['Über uns/50% #1?/a.bin', 'Über uns/other/a.bin'];

  /** Where each protocol's server finds it. */
  async function pathsSeen(variant, server, uploads) {
    if (variant === 'tus') {
      return (await server.requests('POST')).map(({ headers }) => {
        const bytes = atob(/relativePath ([^,]+)/.exec(headers['upload-metadata'])[1]);
        return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
      });
    }
    if (!variant.startsWith('s3')) return uploads.map(({ response }) => response.body.fields.relativePath);
    const requests = await server.requests('GET', '/params');
    return requests.map(({ url }) => new URL(url, server.origin).searchParams.get('metadata[relativePath]'));
  }

  for (const variant of VARIANTS) {
    it(`reaches the server by ${variant}, and files of one name stay apart`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), ...(!/s3/.test(variant) && { 'chunk-size': 400 }) });
      const files = paths.map(inFolder);
      const uploads = element.addFiles(files);
      await untilStates(element, 'done', 'done');

      expect(await pathsSeen(variant, server, uploads)).to.have.members(paths);
      expect(await Promise.all(uploads.map(server.stored))).to.deep.equal(await Promise.all(files.map(digestOf)));
    });
  }

  it('takes the place of {path} in the endpoint, with its slashes and nothing else unescaped', async () => {
    const server = await createUploadServer();
    await server.intercept({ times: 2, reply: { status: 201 } });
    const element = await mount({ endpoint: `${server.origin}/dav/{path}`, protocol: 'raw', concurrency: 1 });
    element.addFiles([inFolder(paths[0]), randomFile('loose.bin')]);
    await untilStates(element, 'done', 'done');

    const urls = (await server.requests('PUT')).map(({ url }) => url.split('?')[0]);
    expect(urls).to.deep.equal(['/dav/%C3%9Cber%20uns/50%25%20%231%3F/a.bin', '/dav/loose.bin']);
  });

  it('follows the name that transform gives, and is not sent for a loose file', async () => {
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    element.transform = (file) => new File([file], 'small.jpeg');
    element.addFiles([inFolder('trip/a.png'), randomFile('b.png')]);
    await untilStates(element, 'done', 'done');

    const sent = (await endpoint.arrivals()).map(({ fields }) => fields);
    expect(sent).to.deep.equal([{ relativePath: 'trip/small.jpeg' }, {}]);
  });

  it("never decides where the demo's receiver stores a file", async () => {
    const server = await createUploadServer();
    const element = await mount(server.attributes('form'));
    await element.addFiles([inFolder('../up/a.bin')])[0].finished;

    expect(await server.names()).to.deep.equal(['a.bin']);
  });
});
