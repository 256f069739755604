import { expect } from 'chai';
import { registerLocale } from '../../src/index.js';
import {
  afterTest,
  createEndpoint,
  eventually,
  mount,
  part,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  recordEvents,
  textOf,
  untilStates,
  type Widget,
} from '../support/page/index.js';

const untilText = (element: Widget, name: string, text: string) =>
  eventually(() => expect(textOf(part(element, name))).to.equal(text));

function box(attributes: Record<string, string> = {}): HTMLElement {
  const element = Object.assign(document.createElement('div'), attributes);
  document.body.append(element);
  afterTest(() => element.remove());
  return element;
}

describe('the language', () => {
  it('is fetched when it is first needed, and no other is', async () => {
    performance.clearResourceTimings();
    const fetched = () =>
      performance.getEntriesByType('resource').flatMap(({ name }) => /tags\/(\w+)/.exec(name)?.[1] ?? []);
    const element = await mount({ lang: 'en-GB' });
    await untilText(element, 'browse', 'Choose a file');
    element.lang = 'ko';
    await untilText(element, 'browse', '파일 선택');
    expect(fetched()).to.deep.equal(['ko']);
  });

  it('is that of the nearest lang, through shadow roots, and follows it as it changes', async () => {
    const outer = box({ lang: 'de' });
    const inner = outer.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'));
    const element = await mount();
    inner.attachShadow({ mode: 'closed' }).append(element);
    await untilText(element, 'browse', 'Datei auswählen');
    outer.lang = 'es';
    await untilText(element, 'browse', 'Elegir un archivo');
    inner.lang = 'it';
    await untilText(element, 'browse', 'Scegli un file');
    inner.removeAttribute('lang');
    await untilText(element, 'browse', 'Elegir un archivo');
    box({ lang: 'ja' }).append(element);
    await untilText(element, 'browse', 'ファイルを選択');
  });

  for (const lang of ['pt-BR', 'PT_br']) {
    it(`is Portuguese for "${lang}"`, async () => {
      await untilText(await mount({ lang }), 'browse', 'Escolher um arquivo');
    });
  }

  for (const lang of ['not a tag', '{{locale}}', 'sw', '']) {
    it(`is English for "${lang}", whatever lies further out`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL });
      box({ lang: 'de' }).append(element);
      await untilText(element, 'browse', 'Datei auswählen');
      element.lang = lang;
      element.addFiles(randomFiles(2));
      await untilText(element, 'summary-status', '2 files uploaded');
    });
  }

  it('shapes numbers and plurals', async () => {
    const element = await mount({ lang: 'ru', endpoint: RECEIVER_URL, manual: '' });
    element.addFiles([randomFile('a.bin', 1500)]);
    await untilText(element, 'summary-status', '1 файл готов');
    await untilText(element, 'size', '1,5 кБ');
    element.addFiles(randomFiles(2));
    await untilText(element, 'summary-status', '3 файла готовы');
    element.addFiles(randomFiles(2));
    await untilText(element, 'summary-status', '5 файлов готово');
  });

  it('lays Arabic out from right to left, unless a dir as near says otherwise', async () => {
    const element = await mount({ lang: 'ar', endpoint: RECEIVER_URL });
    element.addFiles([randomFile()]);
    await untilText(element, 'status', 'تم الرفع');
    const leftOf = (name: string) => part(part(element, 'item'), name).getBoundingClientRect().left;
    expect(leftOf('thumbnail')).to.be.above(leftOf('button'));
    element.dir = 'ltr';
    await eventually(() => expect(leftOf('thumbnail')).to.be.below(leftOf('button')));
  });

  it('words errors, on screen and in error.message', async () => {
    const { url } = await createEndpoint([{ status: 403 }]);
    const element = await mount({ lang: 'de', endpoint: url, 'max-size': '1.5 kB' });
    const events = recordEvents(element);
    await untilText(element, 'browse', 'Datei auswählen');
    element.addFiles([randomFile('small.bin'), randomFile('large.bin', 2000)]);

    expect((await events.until('upload-reject')).error.message).to.match(/^Zu groß\. .* 1,5\skB\.$/);
    const { error } = await events.until('upload-error');
    expect(error.message).to.equal('Der Server hat mit Fehler 403 geantwortet.');
    expect(textOf(part(element, 'rejections'))).to.include('Zu groß');
    await eventually(() => expect(textOf(part(element, 'item failed'))).to.include(error.message));
  });

  for (const variant of ['full', 'compact']) {
    it(`rewords an error on screen when it changes, in the ${variant} variant`, async () => {
      const element = await mount({ variant, endpoint: (await createEndpoint([{ status: 403 }])).url });
      element.addFiles([randomFile()]);
      await untilStates(element, 'failed');
      element.lang = 'fr';
      await eventually(() =>
        expect(textOf(part(element, 'error'))).to.include('Le serveur a répondu par l’erreur 403.'),
      );
    });
  }

  it('may be one of the application’s own, registered late, with English for what it lacks', async () => {
    const element = await mount({ lang: 'nl' });
    registerLocale('nl', { browse: 'Kies een bestand' });
    await untilText(element, 'browse', 'Kies een bestand');
    expect(textOf(part(element, 'dropzone'))).to.include('Drop a file here');
  });

  it('keeps the application’s entries when the shipped table arrives after them', async () => {
    registerLocale('tr', { browse: 'Gözat' });
    const element = await mount({ lang: 'tr' });
    await untilText(element, 'dropzone', 'Dosyayı buraya bırakın Gözat');
  });
});

describe('strings', () => {
  it('replace entries for one element, as text, from the attribute or the property', async () => {
    const element = await mount({ lang: 'de', strings: '{"browse": "<b>Los</b>"}' });
    const other = await mount({ lang: 'de' });
    await untilText(element, 'dropzone', 'Datei hier ablegen <b>Los</b>');
    await untilText(other, 'browse', 'Datei auswählen');
    element.strings = { browse: { one: 'Ein Foto', other: 'Fotos' } };
    await untilText(element, 'browse', 'Ein Foto');
    element.removeAttribute('strings');
    await untilText(element, 'browse', 'Datei auswählen');
  });
});
