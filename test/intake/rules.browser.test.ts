import { expect } from 'chai';
import {
  createEndpoint,
  drop,
  eventually,
  mount,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  recordEvents,
  textOf,
  untilStates,
} from '../support/page/index.js';

const image = (name: string, size = 1000) => randomFile(name, size, 'image/png');
const notes = () => randomFile('bad.txt', 1000, 'text/plain');

describe('a dropped file that breaks a rule', () => {
  const cases = [
    { rule: 'accept', code: 'type', attributes: { accept: 'image/*', multiple: '' }, bad: notes() },
    { rule: "the input's accept", code: 'type', markup: '<input type="file" accept=".png" multiple>', bad: notes() },
    {
      rule: 'max-size',
      code: 'too-large',
      attributes: { 'max-size': '1 kB', multiple: '' },
      bad: image('bad.png', 1001),
    },
    {
      rule: 'min-size',
      code: 'too-small',
      attributes: { 'min-size': '1 kB', multiple: '' },
      bad: image('bad.png', 999),
    },
    { rule: 'max-files', code: 'too-many', attributes: { 'max-files': 1, multiple: '' }, bad: image('bad.png') },
    { rule: 'an input without multiple', code: 'too-many', markup: '<input type="file">', bad: image('bad.png') },
  ];
  for (const { rule, code, attributes, markup, bad } of cases) {
    it(`is rejected as ${code} by ${rule}, while the other file goes on`, async () => {
      const endpoint = await createEndpoint();
      const element = await mount({ endpoint: endpoint.url, ...attributes }, markup);
      const events = recordEvents(element);
      drop(element, [image('good.png'), bad]);

      const { file, error } = await events.until('upload-reject');
      expect([file.name, error.code]).to.deep.equal([bad.name, code]);
      await eventually(() => expect(textOf(element)).to.include(bad.name).and.to.include(error.message));

      await events.until('upload-complete');
      expect((await endpoint.arrivals()).map((arrival) => arrival.file.name)).to.deep.equal(['good.png']);
      expect(element.progress).to.include({ total: 1000, percent: 100 });
    });
  }

  it('is counted against max-files together with earlier drops, until one is removed', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, 'max-files': 2, multiple: '', manual: '' });
    const events = recordEvents(element);
    drop(element, randomFiles(2));
    drop(element, [image('third.png')]);
    expect((await events.until('upload-reject')).error.code).to.equal('too-many');

    element.uploads[0].remove();
    drop(element, [image('third.png')]);
    await untilStates(element, 'queued', 'queued');
  });
});
