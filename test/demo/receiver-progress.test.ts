import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createReceiver, type ReceiverOptions } from '../../demo/server/receiver.js';
import { listen } from '../support/server/listen.js';

async function start(options: Partial<ReceiverOptions> = {}) {
  const directory = await mkdtemp(join(tmpdir(), 'receiver-'));
  const { origin, close } = await listen(createReceiver({ ...options, directory }));
  onTestFinished(async () => {
    await close();
    await rm(directory, { recursive: true, force: true, maxRetries: 3 });
  });
  const uploadUrl = (id: string) => `${origin}/upload?X-Progress-ID=${id}`;
  const report = async (id: string) => (await fetch(`${origin}/progress?X-Progress-ID=${id}`)).json();

  return {
    origin,
    report,
    until: (id: string, expected: object) => expect.poll(() => report(id)).toEqual(expected),
    send: (id: string, body: BodyInit = 'whole', method = 'PUT') => fetch(uploadUrl(id), { method, body }),
    /** Sends the first 300 of 1,000 bytes. */
    begin(id: string) {
      const upload = request(uploadUrl(id), { method: 'PUT', headers: { 'content-length': 1000 } });
      upload.on('error', () => {}).write(Buffer.alloc(300));
      return upload;
    },
  };
}

const uploading = (received: number) => ({ state: 'uploading', received, size: 1000 });

describe('the receiver’s progress endpoint', () => {
  it('follows an upload from starting to done', async () => {
    const { report, until, begin } = await start();
    expect(await report('a')).toEqual({ state: 'starting' });
    const upload = begin('a');
    await until('a', uploading(300));
    expect(await report('b')).toEqual({ state: 'starting' });
    upload.write(Buffer.alloc(200));
    await until('a', uploading(500));
    await once(upload.end(Buffer.alloc(500)), 'response');
    await until('a', { state: 'done' });
  });

  it('counts only what has crossed the simulated link', async () => {
    const { origin, until, begin } = await start({ conditions: { bytesPerSecond: 0 } });
    begin('a');
    await until('a', uploading(0));
    await fetch(`${origin}/conditions`, { method: 'PATCH', body: '{"bytesPerSecond":null}' });
    await until('a', uploading(300));
  });

  it('counts a multipart body with its framing', async () => {
    const { report, send } = await start({ conditions: { delayMs: 60_000 } });
    const form = new FormData();
    form.append('file', new File([new Uint8Array(1000)], 'a.bin'));
    send('a', form, 'POST').catch(() => {});
    await expect.poll(() => report('a')).toSatisfy(({ received, size }) => size > 1000 && received === size);
  });

  it('reports the status of a refusal', async () => {
    const { until, send } = await start({ maxBytes: 2 });
    await send('a');
    await until('a', { state: 'error', status: 413 });
  });

  it('reports an abandoned upload as an error, and lets a retry take its id', async () => {
    const { until, begin } = await start();
    const upload = begin('a');
    await until('a', uploading(300));
    upload.destroy();
    await until('a', { state: 'error', status: 499 });
    begin('a');
    await until('a', uploading(300));
  });

  it('forgets a finished upload after a while, but not a running one', async () => {
    const { report, until, begin, send } = await start();
    begin('running');
    await send('finished');
    await until('running', uploading(300));
    await until('finished', { state: 'done' });

    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 31_000);
    onTestFinished(() => clock.mockRestore());
    expect(await report('finished')).toEqual({ state: 'starting' });
    expect(await report('running')).toEqual(uploading(300));
  });

  it('drops finished uploads first when it is full, and then the oldest', async () => {
    const { report, until, begin, send } = await start({ maxTracked: 2 });
    begin('long');
    await until('long', uploading(300));
    await send('short');
    await until('short', { state: 'done' });

    begin('second');
    await until('second', uploading(300));
    expect(await report('short')).toEqual({ state: 'starting' });
    expect(await report('long')).toEqual(uploading(300));

    begin('third');
    await until('third', uploading(300));
    expect(await report('long')).toEqual({ state: 'starting' });
  });

  it.each(['', 'x'.repeat(129)])('refuses a poll with an unusable id, but not the upload (%#)', async (id) => {
    const { report, send } = await start();
    expect((await send(id)).status).toBe(201);
    expect(await report(id)).toMatchObject({ status: 400 });
  });

  it('forbids caching', async () => {
    const { origin } = await start();
    const { headers } = await fetch(`${origin}/progress?X-Progress-ID=a`);
    expect(headers.get('cache-control')).toBe('no-store');
  });
});
