import { expect } from 'chai';
import { openDeployedPage } from '../support/page/deploy.js';
import { createEndpoint, eventually, textOf, untilStates } from '../support/page/index.js';

describe('when a deploy removes the scripts during an upload', () => {
  for (const attributes of [{}, { protocol: 'raw' }, { protocol: 'chunked' }, { 'files-per-request': 2 }]) {
    for (const [body, state] of [
      [{ id: 1, error: null }, 'done'],
      [{ id: 1, name: 'failed warnings.txt', tags: [] }, 'done'],
      [{ success: false }, 'failed'],
    ]) {
      it(`${JSON.stringify(body)} is ${state}, after one request: ${JSON.stringify(attributes)}`, async () => {
        const endpoint = await createEndpoint([{ hold: 'reply', body }]);
        const { page, mount, removeScripts } = await openDeployedPage();
        const element = await mount({ endpoint: endpoint.url, 'retry-delay': 0, ...attributes });
        element.addFiles([new page.File(['content'], 'a.txt')]);
        await endpoint.untilStates('held');
        await removeScripts();
        await endpoint.release();
        await untilStates(element, state);
        await endpoint.untilStates('answered');
      });
    }
  }

  it('a protocol that has not been loaded fails, and sends nothing', async () => {
    const endpoint = await createEndpoint();
    const { page, mount, removeScripts } = await openDeployedPage();
    await removeScripts();
    const element = await mount({ endpoint: endpoint.url, protocol: 'raw', retries: 0 });
    const [upload] = element.addFiles([new page.File(['content'], 'a.txt')]);
    await untilStates(element, 'failed');
    expect([upload.error.code, await endpoint.arrivals()]).to.deep.equal(['network', []]);
  });
});

describe('when a deploy removed the scripts before the element was used', () => {
  const RELOAD = 'Please reload the page.';

  it('a file that is added says to reload, and nothing of size or CORS', async () => {
    const endpoint = await createEndpoint();
    const { page, mount, removeScripts } = await openDeployedPage();
    await removeScripts();
    const element = await mount({ endpoint: endpoint.url, retries: 0 });
    const [upload] = element.addFiles([new page.File(['content'], 'a.txt')]);
    await untilStates(element, 'failed');
    expect(upload.error.message).to.contain(RELOAD);
    await eventually(() => expect(textOf(element)).to.contain('a.txt').and.contain(RELOAD).and.not.contain('CORS'));
  });

  it('an edit form is invalid and says to reload, rather than wait or go without its values', async () => {
    const { page, removeScripts } = await openDeployedPage();
    await removeScripts();
    page.document.body.innerHTML = `<form><upload-progress name="doc" endpoint="/upload" existing='[{"name":"a","value":"1"}]'>`;
    const element = page.document.querySelector('upload-progress');
    await element.updateComplete;
    expect([element.form.checkValidity(), element.validationMessage.includes(RELOAD)]).to.deep.equal([false, true]);
    await eventually(() => expect(textOf(element)).to.contain(RELOAD));
  });

  it('a type that only the full table knows is not called wrong', async () => {
    const { page, mount, removeScripts } = await openDeployedPage();
    await removeScripts();
    const element = await mount({ endpoint: '/upload', accept: 'application/epub+zip' });
    const rejected = new Promise((resolve) => element.addEventListener('upload-reject', resolve));
    element.addFiles([new page.File(['content'], 'a.epub')]);
    expect((await rejected).detail.error.message).to.contain(RELOAD);
  });

  it('a feature that is lost stops neither the upload nor the form', async () => {
    const endpoint = await createEndpoint([{ body: { id: 1 } }, { body: { id: 2 } }]);
    const { page, mount, removeScripts } = await openDeployedPage();
    const element = await mount({ endpoint: endpoint.url, name: 'doc', multiple: '', 'value-from': 'id' });
    page.document.body.appendChild(page.document.createElement('form')).append(element);
    await element.addFiles([new page.File(['first'], 'a.txt')])[0].finished;
    await element.updateComplete;
    await removeScripts();
    Object.assign(element, { sortable: true, camera: true });
    await element.addFiles([new page.File(['second'], 'b.txt')])[0].finished;
    await element.updateComplete;
    expect([element.form.checkValidity(), new page.FormData(element.form).getAll('doc')]).to.deep.equal([
      true,
      ['1', '2'],
    ]);
  });
});
