import { createHash } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openGate } from '../support/server/gate.js';
import type { ReceiverSettings } from '../support/server/temporary-receiver.js';
import { startUploadServer } from '../support/server/upload-server.js';

const digestOf = (text: string) => ({ size: text.length, sha256: createHash('sha256').update(text).digest('hex') });

async function start(settings?: ReceiverSettings) {
  const server = await startUploadServer(settings);
  onTestFinished(() => server.close());
  const call = (path: string, init?: RequestInit) => fetch(server.origin + path, init);
  return { ...server, call, json: async (path: string, init?: RequestInit) => (await call(path, init)).json() };
}

function form(fields: Record<string, string | number>, content: string): RequestInit {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, String(value));
  body.append('file', new Blob([content]), 'blob');
  return { method: 'POST', body };
}

describe('the chunk receiver', () => {
  const plupload = (chunk: number | string, content: string, name = 'a.txt') =>
    form({ name, chunk, chunks: 3 }, content);

  it('appends a repeated chunk once, and repeats its receipt', async () => {
    const server = await start();
    for (const [chunk, content] of [
      [0, 'a'],
      [1, 'b'],
      [1, 'b'],
      [2, 'c'],
    ] as const)
      await server.call('/chunked/plupload', plupload(chunk, content));
    const { id } = await server.json('/chunked/plupload', plupload(2, 'c'));
    expect(await server.stored(id)).toEqual(digestOf('abc'));
    expect([await server.names(), await server.leftovers()]).toEqual([['a.txt'], []]);
  });

  it('stores under a safe name, and never overwrites', async () => {
    const server = await start();
    for (const chunk of [0, 1, 2, 0, 1, 2]) await server.call('/chunked/plupload', plupload(chunk, 'x', '../a.txt'));
    expect(await server.names()).toEqual(['a (2).txt', 'a.txt']);
  });

  it('refuses chunks that add up to over the limit, and keeps none', async () => {
    const server = await start({ maxBytes: 5 });
    await server.call('/chunked/plupload', plupload(0, 'abc'));
    expect((await server.call('/chunked/plupload', plupload(1, 'def'))).status).toBe(413);
    expect(await server.leftovers()).toEqual([]);
  });

  it.each([
    ['one', 400],
    [3, 400],
    [1, 410],
  ])('answers a first request for chunk %s of 3 with %i, and keeps nothing', async (chunk, status) => {
    const server = await start();
    expect((await server.call('/chunked/plupload', plupload(chunk, 'a'))).status).toBe(status);
    expect(await server.leftovers()).toEqual([]);
  });

  it('joins chunks that come out of order', async () => {
    const server = await start();
    const file = { flowIdentifier: '3-a', flowFilename: 'a.txt', flowTotalChunks: 3, flowTotalSize: 3 };
    for (const number of [3, 1, 2])
      await server.call('/chunked/flow', form({ ...file, flowChunkNumber: number }, `${number}`));
    expect(await server.stored('a.txt')).toEqual(digestOf('123'));
  });

  it('tells its offset in place of taking a range that leaves a gap', async () => {
    const server = await start();
    const put = (range: string, body: string) =>
      server.call('/chunked/content-range', {
        method: 'PUT',
        headers: { 'content-range': `bytes ${range}` },
        body,
        redirect: 'manual',
      });
    await put('0-1/6', 'ab');
    const reply = await put('4-5/6', 'ef');
    expect([reply.status, reply.headers.get('range')]).toEqual([308, 'bytes=0-1']);
    expect((await put('2-5/6', 'cd')).status).toBe(400);
  });
});

describe('the tus server', () => {
  it('refuses a length over the limit', async () => {
    const server = await start({ maxBytes: 5 });
    const headers = { 'tus-resumable': '1.0.0', 'upload-length': '6' };
    expect((await server.call('/tus', { method: 'POST', headers })).status).toBe(413);
  });
});

describe('the bucket', () => {
  it('refuses a PUT that is unsigned or whose key was changed', async () => {
    const server = await start();
    const { url } = await server.json('/s3/params?filename=a.txt');
    for (const changed of [url.split('?')[0], url.replace('a.txt', 'b.txt')]) {
      expect((await fetch(changed, { method: 'PUT', body: 'a' })).status).toBe(403);
    }
    expect(await server.names()).toEqual([]);
  });

  it('refuses a Complete that names a part it does not have', async () => {
    const server = await start();
    const { key, uploadId } = await server.json('/s3/multipart', { method: 'POST', body: '{"filename": "a.txt"}' });
    const body = JSON.stringify({ parts: [{ PartNumber: 1, ETag: '"0"' }] });
    const { detail } = await server.json(`/s3/multipart/${uploadId}/complete?key=${key}`, { method: 'POST', body });
    expect(detail).toContain('InvalidPart');
  });

  it('takes a name of any length', async () => {
    const server = await start();
    const { url, key } = await server.json(`/s3/params?filename=${'報'.repeat(200)}.txt`);
    await fetch(url, { method: 'PUT', body: 'a', headers: { 'content-type': 'application/octet-stream' } });
    expect(await server.stored(key)).toEqual(digestOf('a'));
  });
});

it('keeps a proxy in the path of tus and S3 URLs', async () => {
  const proxy = await openGate((await start()).origin, Infinity);
  onTestFinished(() => proxy.close());
  const headers = { 'tus-resumable': '1.0.0', 'upload-length': '1' };
  const created = await fetch(`${proxy.origin}/tus`, { method: 'POST', headers });
  const { url } = await (await fetch(`${proxy.origin}/s3/params?filename=a`)).json();
  const { port } = new URL(proxy.origin);
  expect([new URL(created.headers.get('location')!).port, new URL(url).port]).toEqual([port, port]);
});
