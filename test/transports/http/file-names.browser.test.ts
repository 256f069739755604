import { expect } from 'chai';
import {
  createEndpoint,
  digestOf,
  eventually,
  mount,
  part,
  randomFile,
  RECEIVER_URL,
  storedFile,
  untilStates,
} from '../../support/page/index.js';

const NAMES = ['Überblick 報告 🙂.txt', 'a"b.txt', '50% #1?.txt', '<img src=x>.png', 'Shot at 9.41\u202fAM.png'];

describe('an unusual file name', () => {
  for (const name of NAMES) {
    it(`arrives in a form: ${name}`, async () => {
      const endpoint = await createEndpoint();
      const element = await mount({ endpoint: endpoint.url });
      element.addFiles([randomFile(name)]);
      await untilStates(element, 'done');

      const [{ file }] = await endpoint.arrivals();
      // HTML has browsers escape a quote in a multipart name.
      expect(file.name).to.equal(name.replace('"', '%22'));
    });

    it(`arrives with a raw body: ${name}`, async () => {
      const endpoint = await createEndpoint();
      const element = await mount({ endpoint: endpoint.url, protocol: 'raw' });
      element.addFiles([randomFile(name)]);
      await untilStates(element, 'done');

      const [{ headers }] = await endpoint.arrivals();
      const [, encoded] = /filename\*=UTF-8''([^;]+)/.exec(headers['content-disposition']);
      expect(decodeURIComponent(encoded)).to.equal(name);
    });

    it(`is stored by the receiver, and shown as text: ${name}`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL });
      const file = randomFile(name);
      const [upload] = element.addFiles([file]);
      const row = await eventually(() => part(element, 'item done'));

      expect(await storedFile(upload)).to.deep.equal(await digestOf(file));
      expect(part(row, 'name').textContent.trim()).to.equal(name);
      expect(row.querySelector('img[src="x"]')).to.equal(null);
    });
  }
});
