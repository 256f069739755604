import { expect } from 'chai';
import { itWithFileSystem } from '../support/page/engines.js';
import '../../src/download.js';
import { catchSaves, collector, PART, privateFile, serveFile, SIZE, untilLoaded } from '../support/page/downloads.js';
import {
  afterTest,
  clickInRow,
  eventually,
  mount,
  part,
  replaceMethod,
  textOf,
  untilStates,
  type Widget,
} from '../support/page/index.js';

async function mountLinks(urls: string[], attributes: Record<string, string> = {}) {
  const element = document.createElement('download-progress');
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.innerHTML = urls.map((url) => `<a href="${url}" download><b>Get it</b></a>`).join('');
  document.body.append(element);
  afterTest(() => {
    element.cancel();
    element.remove();
  });
  await element.updateComplete;
  return { element, click: (index = 0) => element.querySelectorAll('b')[index]!.click() };
}

const untilText = (element: Element, name: string, text: string) =>
  eventually(() => expect(textOf(part(element, name))).to.contain(text));

describe('<download-progress>', () => {
  it('downloads a clicked link with its headers, shows how far it is, and saves it', async () => {
    const saves = catchSaves();
    const file = await serveFile([{ holdAt: PART, headers: { 'content-disposition': 'attachment; filename=a.bin' } }]);
    const { element, click } = await mountLinks([file.url], { headers: '{"X-Token":"secret"}' });
    click();
    await untilText(element, 'percent', '40%');
    await untilText(element, 'name', 'a.bin');
    await untilText(element, 'summary-status', 'Downloading');

    await file.release();
    await untilText(element, 'summary-status', '1 file downloaded');
    expect((await file.requests()).map(({ headers }) => headers['x-token'])).to.deep.equal(['secret']);
    expect(saves.map(({ name }) => name)).to.deep.equal(['a.bin']);
    await file.expectCopy(await saves[0]!.blob);
  });

  it('has a total that grows as links are added', async () => {
    const small = await serveFile([{ holdAt: PART }]);
    const large = await serveFile([{ holdAt: PART }], { size: 3 * SIZE });
    const { element, click } = await mountLinks([small.url, large.url]);
    click(0);
    await eventually(() => expect(element.progress).to.include({ total: SIZE, percent: 40 }));
    click(1);
    await eventually(() => expect(element.progress).to.include({ total: 4 * SIZE, percent: 20 }));
  });

  it('pauses, resumes and cancels with its buttons', async () => {
    const file = await serveFile([{ holdAt: PART }, { holdAt: 2 * PART }]);
    const sink = collector();
    const { element, click } = await mountLinks([file.url]);
    element.to = () => sink.stream;
    click();
    await untilLoaded(element.uploads[0]!, PART);
    await clickInRow(element as unknown as Widget, 'pause');
    await untilStates(element, 'paused');
    await clickInRow(element as unknown as Widget, 'resume');
    await untilLoaded(element.uploads[0]!, 2 * PART);
    await clickInRow(element as unknown as Widget, 'cancel');
    await eventually(() => expect(sink.state).to.equal('aborted'));
    await file.expectCopy(sink.blob(), { size: 2 * PART });
  });

  it('has download events and a meter of its own, and follows max-speed in mid-run', async () => {
    const file = await serveFile();
    const uploader = await mount({ endpoint: '/upload', queue: 'both-ways' });
    const { element } = await mountLinks([], { queue: 'both-ways', 'max-speed': '20 kB/s' });
    const heard = new Set<string>();
    for (const name of ['add', 'start', 'progress', 'success', 'error', 'complete']) {
      for (const type of [`download-${name}`, `upload-${name}`]) {
        const listener = () => heard.add(type);
        document.addEventListener(type, listener);
        afterTest(() => document.removeEventListener(type, listener));
      }
    }
    const download = element.add(file.url, { save: false });
    await eventually(() => expect(element.progress.speed).to.be.within(10_000, 30_000));
    expect(download.progress.eta).to.be.above(10);
    expect(uploader.progress).to.include({ loaded: 0, speed: null });

    element.removeAttribute('max-speed');
    await file.expectCopy((await download.finished).body);
    expect([...heard].join(' ')).to.equal(
      'download-add download-start download-progress download-success download-complete',
    );
  });

  it('shows a name and a server’s message as text', async () => {
    const name = '<img src=x>.txt';
    const named = await serveFile([{ headers: { 'content-disposition': `attachment; filename="${name}"` } }]);
    const refused = await serveFile([{ status: 404, body: '{"message":"<img src=y> is gone"}' }]);
    const { element } = await mountLinks([]);
    for (const { url } of [named, refused]) element.add(url, { save: false });
    await untilText(element, 'name', name);
    await untilText(element, 'error', '<img src=y> is gone');
    expect(element.shadowRoot!.querySelector('img')).to.equal(null);
  });

  it('leaves a click with a modifier key, and a link without `download`, to the browser', async () => {
    const { element, click } = await mountLinks(['#one', '#two']);
    const claimed: boolean[] = [];
    element.addEventListener('click', (event) => (claimed.push(event.defaultPrevented), event.preventDefault()));
    element.children[0]!.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, ctrlKey: true }));
    element.children[1]!.removeAttribute('download');
    click(1);
    expect([claimed, element.uploads]).to.deep.equal([[false, false], []]);
  });

  itWithFileSystem(
    'streams to the file that is picked under save-as, and does nothing when the picker is dismissed',
    async () => {
      const file = await serveFile();
      const handle = await privateFile();
      const answers = [() => Promise.reject(new DOMException('', 'AbortError')), () => Promise.resolve(handle)];
      replaceMethod(window as { showSaveFilePicker?: unknown }, 'showSaveFilePicker', () => () => answers.shift()!());
      const { element, click } = await mountLinks([file.url], { 'save-as': '' });
      click();
      click();
      await untilStates(element, 'done');
      await file.expectCopy(await handle.getFile());
    },
  );
});
