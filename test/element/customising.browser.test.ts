import { expect } from 'chai';
import { html } from 'lit';
import { eventually, mount, part, parts, textOf, untilStates } from '../support/page/index.js';
import { mountStaged } from '../support/page/staging.js';

const box = (element) => element.getBoundingClientRect();

describe('slots', () => {
  it('replace the prompt and the icon of the drop area', async () => {
    const element = await mount({}, '<p slot="prompt">Your receipts</p><b slot="icon">R</b>');
    for (const child of element.children) expect(box(child).height).to.be.above(0);
    expect(textOf(part(element, 'dropzone'))).not.to.include('Drop');
    expect(box(part(element, 'dropzone').querySelector('svg')).height).to.equal(0);
  });

  it('replace an icon in every row, and leave the button its name and its work', async () => {
    const content = '<i slot="remove-icon">bin</i><i slot="done-icon">yes</i>';
    const element = await mountStaged(['done', 'done', 'failed'], {}, { content, ending: '.txt' });
    expect(parts(element, 'button remove').map(textOf)).to.deep.equal(['bin', 'bin', 'bin']);
    expect(parts(element, 'thumbnail').map(textOf)).to.deep.equal(['yes', 'yes', '']);
    expect(part(element, 'remove').ariaLabel).to.equal('Remove done.txt');
    part(element, 'remove').click();
    await untilStates(element, 'done', 'failed');
  });

  it('take an icon that is added later', async () => {
    const element = await mountStaged(['done']);
    element.insertAdjacentHTML('beforeend', '<i slot="remove-icon">bin</i>');
    await eventually(() => expect(textOf(part(element, 'remove'))).to.equal('bin'));
  });
});

describe('renderRow', () => {
  it('replaces a row’s content, and follows its state', async () => {
    const element = await mountStaged(['sending']);
    element.renderRow = (upload) => html`<button part="own" @click=${() => upload.cancel()}>${upload.state}</button>`;
    (await eventually(() => part(element, 'own'))).click();
    await eventually(() => expect(textOf(part(element, 'item cancelled'))).to.equal('cancelled'));
  });

  it('shows a string as text, takes a node, and keeps the usual row for undefined', async () => {
    const element = await mountStaged(['done', 'failed', 'paused']);
    element.renderRow = ({ state }) => ({ done: '<b>text</b>', failed: new Text('node') })[state];
    await element.updateComplete;
    const [text, node, usual] = parts(element, 'item').map(textOf);
    expect([text, node]).to.deep.equal(['<b>text</b>', 'node']);
    expect(usual).to.include('Paused');
  });

  it('adds below the usual content without disturbing it', async () => {
    const element = await mountStaged(['done']);
    const boxes = () => ['name', 'bar', 'remove'].map((name) => box(part(element, name)).toJSON());
    const before = boxes();
    element.renderRow = (_, usual) => html`${usual}<a part="own" href="#">Open</a>`;
    await element.updateComplete;
    expect(boxes()).to.deep.equal(before);
    // Firefox rounds each edge by itself.
    expect(box(part(element, 'own')).top).to.be.at.least(box(part(element, 'status')).bottom - 0.01);
  });
});
