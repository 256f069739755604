import axios from 'axios';
import { expect } from 'chai';
import { afterTest, createEndpoint, mount, randomFile, untilStates, type Widget } from '../../support/page/index.js';
import type { EndpointOptions } from '../../support/server/script.js';

describe('credentials', () => {
  beforeEach(() => {
    // Cookies ignore the port, so these belong to the second origin as well.
    for (const cookie of ['login=ada', 'XSRF-TOKEN=t0ken']) {
      document.cookie = `${cookie}; path=/`;
      afterTest(() => (document.cookie = `${cookie}; path=/; max-age=0`));
    }
  });

  async function headersSent(options: EndpointOptions, properties: Partial<Widget> = {}, attributes = {}) {
    const endpoint = await createEndpoint([], options);
    const element = Object.assign(await mount({ endpoint: endpoint.url, ...attributes }), properties);
    element.addFiles([randomFile()]);
    await untilStates(element, 'done');
    return (await endpoint.arrivals())[0].headers;
  }

  it("go to the page's own origin, XSRF token included", async () => {
    const headers = await headersSent({});

    expect(headers.cookie).to.include('login=ada');
    expect(headers['x-xsrf-token']).to.equal('t0ken');
  });

  it('stay away from another origin by default', async () => {
    expect(await headersSent({ crossOrigin: true })).not.to.have.any.keys('cookie', 'x-xsrf-token');
  });

  it('go to another origin with with-credentials, but for the XSRF token', async () => {
    const headers = await headersSent({ crossOrigin: true }, {}, { 'with-credentials': '' });

    expect(headers.cookie).to.include('login=ada');
    expect(headers).not.to.have.property('x-xsrf-token');
  });

  it("follow the settings of the application's axios instance", async () => {
    const instance = axios.create({ withCredentials: true, withXSRFToken: true, xsrfHeaderName: 'X-CSRFToken' });
    const headers = await headersSent({ crossOrigin: true }, { axios: instance });

    expect(headers.cookie).to.include('login=ada');
    expect(headers['x-csrftoken']).to.equal('t0ken');
  });
});

describe('an origin that does not allow the page', () => {
  it('gets no file, and the message names CORS', async () => {
    const endpoint = await createEndpoint([], { crossOrigin: true, cors: false });
    const element = await mount({ endpoint: endpoint.url, retries: 0 });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error.code).to.equal('network');
    expect(upload.error.message).to.include('CORS');
    expect(await endpoint.arrivals()).to.have.length(0);
  });
});
