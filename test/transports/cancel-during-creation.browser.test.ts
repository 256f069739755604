import { expect } from 'chai';
import { eventually, setUpPieces } from '../support/page/index.js';

describe('a cancel while the server is still making the upload', () => {
  for (const variant of ['tus', 's3'] as const) {
    it(`removes what the server made, on ${variant}`, async () => {
      const { server, start, untilHeld, pieces } = await setUpPieces(variant);
      await server.intercept({ method: 'POST', hold: true });
      const upload = start();
      await untilHeld();
      upload.cancel();
      await server.release();

      await eventually(async () => expect((await server.requests('DELETE')).at(-1)?.status).to.be.within(200, 204));
      expect(await server.leftovers()).to.deep.equal([]);
      expect(await pieces()).to.deep.equal([]);
      expect(upload.state).to.equal('cancelled');
    });
  }
});
