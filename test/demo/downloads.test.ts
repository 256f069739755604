import { afterAll, describe, expect, it } from 'vitest';
import { createDownloads } from '../../demo/server/downloads.js';
import { listen } from '../support/server/listen.js';

const server = await listen(createDownloads());
afterAll(() => server.close());

const get = (id: string, headers = {}) => fetch(`${server.origin}/downloads/${id}`, { headers });
const bytesOf = async (range: string) => Buffer.from(await (await get('medium', { range })).arrayBuffer());

describe('the demo’s downloads', () => {
  it('gives the same bytes wherever a range begins', async () => {
    expect(await bytesOf('bytes=37-99')).toEqual((await bytesOf('bytes=0-99')).subarray(37));
    expect(await bytesOf('bytes=-5')).toEqual(await bytesOf('bytes=59999995-'));
  });

  it('refuses a range past the end', async () => {
    const { status, headers } = await get('medium', { range: 'bytes=60000000-' });
    expect([status, headers.get('content-range')]).toEqual([416, 'bytes */60000000']);
  });

  it('honours If-Range until the files change', async () => {
    const range = 'bytes=0-9';
    const guarded = { range, 'if-range': (await get('medium', { range })).headers.get('etag') };
    expect((await get('medium', guarded)).status).toBe(206);
    await fetch(`${server.origin}/downloads/change`, { method: 'POST' });
    const whole = await get('medium', guarded);
    await whole.body!.cancel();
    expect(whole.status).toBe(200);
  });

  it.each([
    ['stream', null],
    ['gzip', 'gzip'],
  ])('sends the %s sample as text without a length', async (id, encoding) => {
    const { headers, body } = await get(id);
    const reader = body!.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toMatch(/^[a-p]+$/);
    await reader.cancel();
    expect([headers.get('content-length'), headers.get('content-encoding')]).toEqual([null, encoding]);
  });
});
