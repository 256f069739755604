import { expect } from 'chai';
import { drop, eventually, mount, part, recordEvents, textOf } from '../support/page/index.js';

const manyFiles = (count) => Array.from({ length: count }, (_, index) => new File(['a'], `${index}.txt`));
const names = (files) => files.map(({ name }) => name);
const accepted = { status: 200, headers: {}, body: '' };

describe('thousands of files', () => {
  it('that a person drops join in slices and in order, and none starts before the last has joined', async () => {
    const element = await mount({ multiple: '' });
    const listedAtStart = new Set();
    element.transport = { send: async () => (listedAtStart.add(element.uploads.length), accepted) };
    const events = recordEvents(element);
    const files = manyFiles(2500);
    drop(element, files);
    expect(element.uploads.length).to.be.within(1, 2499);
    expect(names((await events.until('upload-complete')).done)).to.deep.equal(names(files));
    expect([...listedAtStart]).to.deep.equal([2500]);
  });

  it('meet the limits as one drop, with one notice for all that are left out', async () => {
    const element = await mount({ multiple: '', manual: '', 'max-total-size': 900, 'no-unload-warning': '' });
    drop(element, manyFiles(2500));
    await eventually(() => expect(textOf(part(element, 'rejections'))).to.contain('1,600 files were not added'));
    expect(element.uploads).to.have.length(900);
  });

  it('that the page adds are all there when addFiles() returns', async () => {
    const element = await mount({ multiple: '', manual: '', 'no-unload-warning': '' });
    expect(element.addFiles(manyFiles(2500))).to.have.length(2500);
  });
});
