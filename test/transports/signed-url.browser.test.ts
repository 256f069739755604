import { expect } from 'chai';
import { recordExchanges } from '../support/page/exchanges.js';
import {
  createEndpoint,
  digestOf,
  eventually,
  folderFile,
  MEGABYTE,
  mount,
  randomFile,
} from '../support/page/index.js';

describe('raw', () => {
  async function send(query: string, crossOrigin: boolean) {
    const bucket = await createEndpoint([{ body: '' }], { crossOrigin });
    const element = await mount({ protocol: 'raw', endpoint: `${bucket.url}?${query}`, fields: '{"album":1}' });
    const { reference } = await element.addFiles([folderFile('trip/a.png')])[0].finished;
    return { ...(await bucket.arrivals())[0], reference, url: bucket.url };
  }

  it('does not take a web page for a store’s yes', async () => {
    const bucket = await createEndpoint([{ body: '<html>Blocked</html>' }], { crossOrigin: true });
    const element = await mount({ protocol: 'raw', endpoint: `${bucket.url}?sig=1` });
    expect((await element.addFiles([randomFile()])[0].finished.catch((thrown) => thrown)).key).to.equal(
      'errorRedirected',
    );
  });

  it('asks its function for a new signature after a 403', async () => {
    const bucket = await createEndpoint([{ status: 403 }, { body: '' }], { crossOrigin: true });
    const element = await mount({ protocol: 'raw', 'retry-delay': 0 });
    let signatures = 0;
    element.endpoint = () => `${bucket.url}?sig=${++signatures}`;
    await element.addFiles([randomFile()])[0].finished;
    expect((await bucket.arrivals()).map(({ query }) => query.sig)).to.deep.equal(['1', '2']);
  });

  for (const name of ['X-Amz-Signature', 'X-Goog-Signature', 'Signature', 'sig']) {
    it(`adds nothing to a URL with ${name}, and does not store an attachment`, async () => {
      const { query, headers, reference, url } = await send(`${name}=1`, true);
      expect(query).to.deep.equal({ [name]: '1' });
      expect(headers).not.to.have.property('content-disposition');
      expect(reference).to.equal(url);
    });
  }

  it('still names the file to a signed URL of its own origin', async () => {
    expect((await send('signature=1', false)).headers['content-disposition']).to.match(/^inline; filename="a.png"/);
  });

  it('adds the fields to a URL that is not signed', async () => {
    expect((await send('design=1', true)).query).to.deep.equal({ design: '1', album: '1', relativePath: 'trip/a.png' });
  });
});

describe('Supabase’s signed URL, whose signature is called token', () => {
  for (const protocol of ['raw', 's3']) {
    it(`is used as it was signed, by ${protocol}`, async () => {
      // Only the request matters here, and the test server has no such route.
      const { url: server } = await createEndpoint([], { crossOrigin: true });
      const url = new URL('/storage/v1/object/upload/sign/photos/trip/a.png?token=1', server).href;
      const exchanges = recordExchanges();
      const element = await mount({ protocol, fields: '{"album":1}' });
      Object.assign(element, protocol === 'raw' ? { endpoint: url } : { s3: { signUpload: () => ({ url }) } });
      element.addFiles([folderFile('trip/a.png')]);
      await eventually(() => expect(exchanges[0]).to.include({ method: 'PUT', url }));
      const [{ headers }] = exchanges;
      expect(headers).not.to.have.property('content-disposition');
    });
  }
});

describe('s3 with only signUpload', () => {
  it('does not take a web page for the store’s yes', async () => {
    const bucket = await createEndpoint([{ body: '<html>Blocked</html>' }], { crossOrigin: true });
    const element = await mount({ protocol: 's3' });
    element.s3 = { signUpload: () => ({ url: bucket.url }) };
    const error = await element.addFiles([randomFile()])[0].finished.catch((thrown) => thrown);
    expect([error.key, (await bucket.arrivals()).length]).to.deep.equal(['errorRedirected', 1]);
  });

  const file = randomFile('a.png', 9 * MEGABYTE, 'image/png');
  for (const [what, source] of [
    ['a file', file],
    ['a stream', { name: file.name, type: file.type, body: () => file.stream() }],
  ]) {
    it(`sends ${what} of more than one part in one PUT`, async () => {
      const bucket = await createEndpoint([{ body: '' }], { crossOrigin: true });
      const element = await mount({ protocol: 's3', fields: '{"album":1}' });
      element.s3 = { signUpload: () => ({ url: `${bucket.url}?token=1`, key: 'a' }) };
      const { reference } = await (source === file ? element.addFiles([file])[0] : element.add(source)).finished;
      const [put, ...others] = await bucket.arrivals();
      expect([put.method, put.query, reference, others]).to.deep.equal(['PUT', { token: '1' }, 'a', []]);
      expect(put.file).to.include({ ...(await digestOf(file)), type: 'image/png' });
    });
  }
});
