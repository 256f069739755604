import { expect } from 'chai';
import { openPage } from '../../support/page/frames.js';
import {
  createEndpoint,
  digestOf,
  eventually,
  part,
  parts,
  randomFile,
  randomFiles,
  textOf,
  untilStates,
} from '../../support/page/index.js';

const STRICT = "default-src 'self'; require-trusted-types-for 'script'";

async function openUnder(policy: string, attributes: string) {
  const opened = await openPage(`<form><upload-progress ${attributes} multiple></upload-progress></form>`, {
    'content-security-policy': policy,
  });
  await opened.upgrade();
  return opened;
}

async function picture(): Promise<File> {
  const canvas = new OffscreenCanvas(400, 300);
  canvas.getContext('2d')!.fillRect(0, 0, 200, 200);
  return new File([await canvas.convertToBlob()], 'picture.png', { type: 'image/png' });
}

describe('under a strict content security policy with Trusted Types', () => {
  it('shows a thumbnail, a long list and a language, and sends in chunks, with no violation', async () => {
    const { page, element, problems, adopt } = await openUnder(STRICT, 'lang="de" name="files" manual');
    element.addFiles([await picture(), ...randomFiles(200)].map(adopt));
    await eventually(() => expect(part(element, 'thumbnail').querySelector('canvas')).to.not.equal(null));
    await eventually(() => expect(textOf(part(element, 'summary-status'))).to.equal('201 Dateien bereit'));
    const list = part(element, 'list');
    expect(list.scrollHeight, 'room for the rows that are not drawn').to.be.above(200 * 30);
    await eventually(() => {
      list.scrollTop = list.scrollHeight;
      expect(textOf(parts(element, 'name').at(-1)!)).to.match(/^200\s?\.bin$/);
    });
    element.clear();

    const { url, arrivals } = await createEndpoint();
    Object.assign(element, { endpoint: url, protocol: 'chunked', chunkSize: 1000, manual: false });
    element.addFiles([adopt(randomFile('chunked.bin', 2500))]);
    await untilStates(element, 'done');
    expect(await arrivals()).to.have.length(3);
    await eventually(() => expect(textOf(part(element, 'status'))).to.equal('Hochgeladen'));
    expect(problems).to.deep.equal([]);

    // The policy is in force, and its reports are heard.
    page.document.body.setAttribute('style', 'color: red');
    await eventually(() => expect(problems.join()).to.include('style-src'));
  });

  it('says what checksum needs of the policy, and keeps the file', async () => {
    const { element, adopt } = await openUnder(STRICT, 'endpoint="/upload" checksum="md5"');
    const [upload] = element.addFiles([adopt(randomFile())]);
    await untilStates(element, 'failed');
    expect(upload!.error!.code).to.equal('config');
    expect(upload!.error!.message).to.include('"checksum"').and.include("'wasm-unsafe-eval'");

    element.removeAttribute('checksum');
    element.retry();
    await untilStates(element, 'done');
  });

  it('makes checksums once the policy allows WebAssembly', async () => {
    const policy = `${STRICT}; script-src 'self' 'wasm-unsafe-eval'`;
    const { element, problems, adopt } = await openUnder(policy, 'endpoint="/upload" checksum="sha-256"');
    const file = randomFile();
    const [upload] = element.addFiles([adopt(file)]);
    await untilStates(element, 'done');
    expect(upload!.checksum).to.equal((await digestOf(file)).sha256);
    expect(problems).to.deep.equal([]);
  });
});
