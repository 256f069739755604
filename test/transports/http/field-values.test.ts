import { describe, expect, it, onTestFinished } from 'vitest';
import { TransferQueue } from '../../../src/core.js';
import { listen } from '../../support/server/listen.js';

/** Uploads a file, and gives the request as the server saw it. */
async function send(options) {
  let seen;
  const { origin, close } = await listen(async (request, response) => {
    const body = new Response(Buffer.concat(await request.toArray()), { headers: request.headers });
    seen = { headers: request.headers, form: options.protocol ? undefined : await body.formData() };
    response.end();
  });
  onTestFinished(close);
  await new TransferQueue({ endpoint: origin, ...options }).addFiles([new File(['a'], 'a.txt')])[0].finished;
  return seen;
}

describe('fields', () => {
  it('send a date in ISO form, a URL as text and a Blob as a file', async () => {
    const { form } = await send({
      fields: { taken: new Date(0), from: new URL('http://a/b'), preview: new Blob(['p']) },
    });
    expect([form.get('taken'), form.get('from')]).toEqual(['1970-01-01T00:00:00.000Z', 'http://a/b']);
    expect(await form.get('preview').text()).toBe('p');
  });

  it.each([
    ['a Map', new Map([['tag', ['a', 'b']]])],
    ['a Set of values', { tag: new Set(['a', 'b']) }],
    ['URLSearchParams', new URLSearchParams('tag=a&tag=b')],
    ['what a function gives', () => new URLSearchParams('tag=a&tag=b')],
  ])('may be %s', async (_, fields) => {
    expect((await send({ fields })).form.getAll('tag')).toEqual(['a', 'b']);
  });

  it.each([
    [{ fields: { bytes: new Uint8Array(2) } }, /Uint8Array in "bytes"/],
    [{ fields: { meta: { inner: new Map() } } }, /Map in "meta"/],
    [{ fields: { taken: new Date(NaN) } }, /invalid date/],
    [{ fields: new Date() }, /"fields"/],
    [{ fields: { preview: new Blob([]) }, protocol: 'raw' }, /a file in "preview"/],
    [{ headers: { 'x-meta': {} } }, /Object in "x-meta"/],
  ])('that cannot be sent are a config error: %#', async (options, reason) => {
    await expect(send(options)).rejects.toMatchObject({ code: 'config', message: expect.stringMatching(reason) });
  });
});

it.each([
  ['Headers', new Headers({ 'x-token': 't' })],
  ['a Map', new Map([['x-token', 't']])],
])('headers may be %s', async (_, headers) => {
  expect((await send({ headers })).headers['x-token']).toBe('t');
});
