import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { TransferQueue } from '../../../src/core.js';

const endpoint = 'http://127.0.0.1:9/upload';
const server = setupServer();
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

/** Uploads one file to a server that gives these replies in turn, and repeats the last. */
async function upload(replies, options = {}) {
  const requests = [];
  server.resetHandlers(
    http.put(endpoint, async ({ request }) => {
      requests.push({ url: request.url, headers: Object.fromEntries(request.headers), body: await request.text() });
      return replies[Math.min(requests.length, replies.length) - 1]();
    }),
  );
  const queue = new TransferQueue({ endpoint, protocol: 'raw', retryDelay: 0.001, retries: 2, ...options });
  const [transfer] = queue.addFiles([new File(['hello'], "it's (1) é.txt", { type: 'text/plain' })]);
  await transfer.finished.catch(() => {});
  return { transfer, requests };
}

const status = (code) => () => new HttpResponse(null, { status: code });

describe('statuses', () => {
  it.each([408, 429, 500, 502, 503, 504])('sends the whole body again after a %d', async (code) => {
    const { transfer, requests } = await upload([status(code), status(200)]);
    expect(transfer.state).toBe('done');
    expect(requests.map(({ body }) => body)).toEqual(['hello', 'hello']);
  });

  it.each([400, 401, 403, 404, 409, 422, 501])('fails at once on a %d', async (code) => {
    const { transfer, requests } = await upload([status(code)]);
    expect(transfer.error).toMatchObject({ code: 'http', status: code });
    expect(requests).toHaveLength(1);
  });

  it('stops when the retries are spent, whatever the hook says', async () => {
    const { transfer, requests } = await upload([status(503)], { shouldRetry: () => true });
    expect(transfer.state).toBe('failed');
    expect(requests).toHaveLength(3);
  });

  it('lets the hook forbid a retry', async () => {
    expect((await upload([status(503)], { shouldRetry: () => false })).requests).toHaveLength(1);
  });

  it.each(['shouldRetry', 'isSuccess', 'headers'])('reports what the %s hook threw', async (hook) => {
    const cause = new Error('no token');
    const { transfer } = await upload([status(503)], { [hook]: () => Promise.reject(cause) });
    expect(transfer.error).toMatchObject({ code: 'config', cause, message: expect.stringContaining(hook) });
  });

  it('lets the application fail a 200, and shows the reason in it', async () => {
    const { transfer } = await upload([() => HttpResponse.json({ error: 'Quota used up' })], {
      isSuccess: ({ body }) => !body.error,
    });
    expect(transfer.error.message).toBe('Quota used up');
  });
});

describe('a server’s own message', () => {
  it.each([
    ['application/problem+json', '{"title":"Refused","detail":"No videos"}', 'No videos'],
    ['application/json', '{"error":{"message":"No videos"}}', 'No videos'],
    ['text/plain', 'Use <b>less</b>\n', 'Use <b>less</b>'],
    ['text/html', 'No videos', 'No videos'],
    ['text/html', '<h1>Bad Request</h1>', 'The server answered with error 400.'],
    ['text/plain', 'trace '.repeat(200), 'The server answered with error 400.'],
  ])('is read from %s (%#)', async (type, body, message) => {
    const { transfer } = await upload([
      () => new HttpResponse(body, { status: 400, headers: { 'content-type': type } }),
    ]);
    expect(transfer.error.message).toBe(message);
  });
});

describe('headers', () => {
  it('carry a raw body’s type and name, and the query its fields', async () => {
    const { requests } = await upload([status(200)], { fields: { tag: ['a&b', 2], none: null } });
    expect(requests[0].url).toBe(`${endpoint}?tag=a%26b&tag=2`);
    expect(requests[0].headers).toMatchObject({
      'content-type': 'text/plain',
      'content-disposition': `attachment; filename="it's (1) e.txt"; filename*=UTF-8''it%27s%20%281%29%20%C3%A9.txt`,
    });
  });

  it('hold one Idempotency-Key for every try, and only when asked', async () => {
    const keys = async (options) =>
      (await upload([status(503), status(200)], options)).requests.map(({ headers }) => headers['idempotency-key']);
    const [first, second] = await keys({ idempotencyKey: true });
    expect(first).toMatch(/^"\w{32}"$/);
    expect(second).toBe(first);
    expect(await keys({})).toEqual([undefined, undefined]);
  });

  it.each(['報告', 'a\r\nb: c'])('refuse the value %j instead of sending a part of it', async (value) => {
    const { transfer, requests } = await upload([status(200)], { headers: { 'X-Name': value } });
    expect(transfer.error).toMatchObject({ code: 'config', message: expect.stringContaining('X-Name') });
    expect(requests).toHaveLength(0);
  });
});
