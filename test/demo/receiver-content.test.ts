import { createHash, randomBytes } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../support/server/listen.js';
import { temporaryReceiver, type ReceiverSettings } from '../support/server/temporary-receiver.js';

const CONTENT = Buffer.from('A line that repeats.\n'.repeat(5000));
const hash = (algorithm: string, bytes: Buffer) => createHash(algorithm).update(bytes).digest('base64');
const whole = { size: CONTENT.length, sha256: createHash('sha256').update(CONTENT).digest('hex') };

async function start(settings: ReceiverSettings = {}) {
  const receiver = await temporaryReceiver(undefined, settings);
  const { origin, close } = await listen(receiver.handle);
  onTestFinished(() => close().then(receiver.remove));
  return {
    ...receiver,
    origin,
    put: (body: Buffer, headers: Record<string, string>) => fetch(`${origin}/upload`, { method: 'PUT', body, headers }),
    everything: async () => [...(await receiver.names()), ...(await receiver.leftovers())],
  };
}

describe('the receiver and Content-Encoding', () => {
  it.each([
    ['gzip', gzipSync(CONTENT)],
    ['deflate', deflateSync(CONTENT)],
    ['identity', CONTENT],
  ])('stores the decoded bytes of %s', async (encoding, body) => {
    const { put, stored } = await start();
    const { id } = await (await put(body, { 'content-encoding': encoding })).json();
    expect(await stored(id)).toEqual(whole);
  });

  it('names the encodings that it knows when it gets another', async () => {
    const reply = await (await start()).put(CONTENT, { 'content-encoding': 'br' });
    expect([reply.status, reply.headers.get('accept-encoding')]).toEqual([415, 'gzip, deflate']);
  });

  it('takes a body that decodes to exactly the cap, and refuses one byte more', async () => {
    const { put, everything } = await start({ maxDecodedBytes: CONTENT.length });
    const headers = { 'content-encoding': 'gzip' };
    expect((await put(gzipSync(Buffer.alloc(CONTENT.length + 1)), headers)).status).toBe(413);
    expect(await everything()).toEqual([]);
    expect((await put(gzipSync(CONTENT), headers)).status).toBe(201);
  });

  it('caps the part of a form that is not its file', async () => {
    const { origin } = await start({ maxDecodedBytes: 1000 });
    const headers = { 'content-encoding': 'gzip', 'content-type': 'multipart/form-data; boundary=x' };
    expect((await fetch(`${origin}/upload`, { method: 'POST', body: gzipSync(CONTENT), headers })).status).toBe(413);
  });

  it.each([
    ['is not gzip', randomBytes(3e6)],
    ['is cut short', gzipSync(CONTENT).subarray(0, -10)],
  ])('refuses a body that %s, and keeps nothing', async (_, body) => {
    const { put, everything } = await start();
    const reply = await put(body, { 'content-encoding': 'gzip' });
    expect([reply.status, (await reply.json()).detail]).toEqual([400, expect.stringContaining('cannot be decoded')]);
    expect(await everything()).toEqual([]);
  });
});

describe('the receiver and digests', () => {
  it.each([
    ['content-digest', `sha-256=:${hash('sha256', CONTENT)}:`],
    ['content-digest', `crc32c=:AAAAAA==:, sha=:${hash('sha1', CONTENT)}:`],
    ['content-md5', hash('md5', CONTENT)],
  ])('holds a body to %s: %s', async (name, value) => {
    const { put, everything } = await start();
    expect((await put(CONTENT.subarray(1), { [name]: value })).status).toBe(400);
    expect(await everything()).toEqual([]);
    expect((await put(CONTENT, { [name]: value })).status).toBe(201);
    expect(await everything()).toEqual(['upload']);
  });

  it('checks the bytes as sent, and blames the digest for damaged gzip', async () => {
    const { put } = await start();
    const body = gzipSync(CONTENT);
    const headers = { 'content-encoding': 'gzip', 'content-md5': hash('md5', body) };
    expect((await put(body, headers)).status).toBe(201);
    body[0] ^= 1;
    expect((await (await put(body, headers)).json()).detail).toContain('digest');
  });

  it('refuses a malformed Content-Digest', async () => {
    expect((await (await start()).put(CONTENT, { 'content-digest': 'sha-256=abc' })).status).toBe(400);
  });

  it('offers tus checksums, and keeps nothing of a chunk that fails its own', async () => {
    const { origin } = await start();
    const { headers: offer } = await fetch(`${origin}/tus`, { method: 'OPTIONS' });
    expect(offer.get('tus-extension')).toContain('checksum');
    expect(offer.get('tus-checksum-algorithm')).toBe('sha256,sha1,md5');

    const tus = { 'tus-resumable': '1.0.0' };
    const headers = { ...tus, 'upload-length': String(CONTENT.length) };
    const url = (await fetch(`${origin}/tus`, { method: 'POST', headers })).headers.get('location');
    const chunk = { ...tus, 'content-type': 'application/offset+octet-stream', 'upload-offset': '0' };
    const patch = async (checksum: string) =>
      (await fetch(url, { method: 'PATCH', body: CONTENT, headers: { ...chunk, 'upload-checksum': checksum } })).status;
    expect(await patch(`sha1 ${hash('sha1', CONTENT.subarray(1))}`)).toBe(460);
    expect(await patch('crc32 AAAAAA==')).toBe(400);
    expect(await patch(`sha1 ${hash('sha1', CONTENT)}`)).toBe(204);
  });
});
