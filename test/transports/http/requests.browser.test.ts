import axios from 'axios';
import { expect } from 'chai';
import { createEndpoint, mount, randomFile, untilStates, type Widget } from '../../support/page/index.js';

describe('a request', () => {
  let endpoint: Awaited<ReturnType<typeof createEndpoint>>;
  beforeEach(async () => {
    endpoint = await createEndpoint();
  });

  async function arrivalFrom(element: Widget, file = randomFile('photo.png', 1000, 'image/png')) {
    element.addFiles([file]);
    await untilStates(element, 'done');
    return (await endpoint.arrivals())[0];
  }

  it('is by default a multipart POST with the field "file" and no Idempotency-Key', async () => {
    const { method, file, headers } = await arrivalFrom(await mount({ endpoint: endpoint.url }));

    expect(method).to.equal('POST');
    expect(file).to.include({ field: 'file', name: 'photo.png', type: 'image/png', size: 1000 });
    expect(headers).not.to.have.property('idempotency-key');
  });

  it('takes its field from the name of the wrapped input', async () => {
    const element = await mount({ endpoint: endpoint.url }, '<input type="file" name="photos">');

    expect((await arrivalFrom(element)).file.field).to.equal('photos');
  });

  it('follows the method, field-name, headers and fields attributes', async () => {
    const attributes = { method: 'PATCH', 'field-name': 'cover', headers: '{"X-Team":"a"}', fields: '{"album":"7"}' };
    const element = await mount({ endpoint: endpoint.url, ...attributes }, '<input type="file" name="photos">');
    const { method, file, headers, fields } = await arrivalFrom(element);

    expect([method, file.field, headers['x-team']]).to.deep.equal(['PATCH', 'cover', 'a']);
    expect(fields).to.deep.equal({ album: '7' });
  });

  it('awaits endpoint, headers and fields that are functions of the upload', async () => {
    const element = await mount();
    element.endpoint = async ({ name }) => `${endpoint.url}?key=${name}`;
    element.headers = async ({ name }) => ({ 'X-Name': name });
    element.fields = async ({ name }) => ({ title: name });
    const { query, headers, fields } = await arrivalFrom(element);

    expect([query.key, headers['x-name'], fields.title]).to.deep.equal(['photo.png', 'photo.png', 'photo.png']);
  });

  it("is with the raw protocol a PUT of the file alone, under the file's type", async () => {
    const { method, bytes, file } = await arrivalFrom(await mount({ endpoint: endpoint.url, protocol: 'raw' }));

    expect([method, bytes, file.type]).to.deep.equal(['PUT', 1000, 'image/png']);
  });

  it('does not pass off a raw file of unknown type as a form', async () => {
    const element = await mount({ endpoint: endpoint.url, protocol: 'raw' });

    expect((await arrivalFrom(element, randomFile('untyped'))).file.type).to.equal('application/octet-stream');
  });

  it("goes through the application's axios instance, with its base URL and interceptors", async () => {
    const element = await mount({ endpoint: endpoint.url.replace('/scripted', '') });
    const instance = axios.create({ baseURL: '/scripted', headers: { 'X-Default': 'kept' } });
    instance.interceptors.request.use((config) => {
      config.headers.set('X-Intercepted', 'yes');
      return config;
    });
    element.axios = instance;

    expect((await arrivalFrom(element)).headers).to.include({ 'x-default': 'kept', 'x-intercepted': 'yes' });
  });

  it('stays multipart through an axios instance that sends JSON by default', async () => {
    const element = await mount({ endpoint: endpoint.url });
    element.axios = axios.create({ headers: { 'Content-Type': 'application/json' } });

    expect((await arrivalFrom(element)).file).to.include({ field: 'file', size: 1000 });
  });
});
