import { expect } from 'chai';
import { createApp, h, ref } from 'vue';
import { useUploads } from '../../src/vue.js';
import { mountMarkup } from '../support/page/form.js';
import { afterTest, createEndpoint, eventually } from '../support/page/index.js';
import { fireWithFile } from '../support/page/transfers.js';

it('useUploads() gives refs, takes drops through new renders, and follows reactive options', async () => {
  const { find } = await mountMarkup('<div></div>');
  const endpoint = await createEndpoint();
  const token = ref('old');
  const app = createApp({
    setup() {
      const { uploads, dragging, dropRef } = useUploads(() => ({
        endpoint: endpoint.url,
        headers: { token: token.value },
      }));
      const text = () => uploads.value.map(({ name, state }) => `${name} ${state}`).join();
      return () => h('p', { ref: dropRef, class: { dragging: dragging.value } }, text());
    },
  });
  app.mount(find('div'));
  afterTest(() => app.unmount());

  fireWithFile(find('p'), 'dragenter');
  await eventually(() => expect(find('p').className).to.equal('dragging'));
  fireWithFile(find('p'), 'drop', { file: 'a' });
  await eventually(() => expect(find('p').innerText).to.equal('a done'));
  token.value = 'new';
  fireWithFile(find('p'), 'drop', { file: 'b' });
  await eventually(() => expect(find('p').innerText).to.equal('a done,b done'));
  expect((await endpoint.arrivals()).map(({ headers }) => headers.token)).to.deep.equal(['old', 'new']);
});
