import { expect } from 'chai';
import {
  digestOf,
  drop,
  eventually,
  mount,
  randomFile,
  RECEIVER_URL,
  recordEvents,
  storedFile,
  textOf,
  untilStates,
} from '../support/page/index.js';

describe('a mistake in an attribute', () => {
  const mistakes = [
    { name: 'endpoint', wrong: '', right: RECEIVER_URL },
    { name: 'headers', wrong: '{oops', right: '{}' },
    { name: 'fields', wrong: '["a"]', right: '{}' },
    { name: 'max-size', wrong: 'huge', right: '1 MB' },
    { name: 'min-size', wrong: '5 parsecs', right: '1' },
    { name: 'concurrency', wrong: 'many', right: '2' },
    { name: 'units', wrong: 'furlongs', right: 'Bits' },
    { name: 'variant', wrong: 'tiny', right: 'full' },
    { name: 'strings', wrong: '{oops', right: '{}' },
    { name: 'strings', wrong: '{"errorConfig": {"one": "No other form"}}', right: '{}' },
    { name: 'protocol', wrong: 'ftp', right: 'raw' },
  ];
  for (const { name, wrong, right } of mistakes) {
    it(`names ${name}="${wrong}", and keeps the file for when it is put right`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL, [name]: wrong });
      const events = recordEvents(element);
      const file = randomFile();
      drop(element, [file]);

      const { error, upload } = await events.until('upload-error');
      expect(error.code).to.equal('config');
      expect(error.message).to.include(name);
      await eventually(() => expect(textOf(element)).to.include(error.message));

      element.setAttribute(name, right);
      element.retry();
      await untilStates(element, 'done');
      expect(await storedFile(upload)).to.deep.equal(await digestOf(file));
    });
  }

  it('names an endpoint that is missing altogether', async () => {
    const element = await mount();
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error.code).to.equal('config');
    expect(upload.error.message).to.include('endpoint');
  });
});
