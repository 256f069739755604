import { describe, expect, it, onTestFinished } from 'vitest';
import { TransferQueue } from '../../src/core.js';
import { listen } from '../support/server/listen.js';
import { missingForNginx, startNginx } from '../support/server/nginx.js';

describe.skipIf(!process.env.CI && missingForNginx())('behind nginx’s limit_req', () => {
  it.concurrent.each([
    ['600 small files', 600, {}],
    ['200 with a fixed concurrency', 200, { concurrency: 3 }],
  ])('%s are each stored once, and few are refused', async (_, count, options) => {
    const stored: string[] = [];
    const upstream = await listen((request, response) => {
      stored.push(request.url);
      request.resume().on('end', () => response.end('{}'));
    });
    const nginx = await startNginx({
      http: 'limit_req_zone $binary_remote_addr zone=uploads:1m rate=10r/s;',
      server: `location / { limit_req zone=uploads burst=20 nodelay; proxy_pass ${upstream.origin}; }`,
    });
    try {
      const queue = new TransferQueue({ endpoint: `${nginx.origin}/{name}`, ...options });
      let refusals = 0;
      queue.addEventListener('upload-state', ({ detail }) => (refusals += Number(detail.upload.state === 'retrying')));
      const uploads = queue.addFiles(Array.from({ length: count }, (_, index) => new File(['content'], `${index}`)));
      await Promise.all(uploads.map(({ finished }) => finished));
      expect(stored.toSorted()).toEqual(uploads.map(({ name }) => `/${name}`).toSorted());
      expect(refusals).toBeGreaterThan(0);
      expect(refusals).toBeLessThan(100);
    } finally {
      await nginx.close();
      await upstream.close();
    }
  });
});

describe('a refusal spends a retry', () => {
  async function send(names: string[], options, isRefused: (name: string) => boolean) {
    const requests: string[] = [];
    const server = await listen((request, response) => {
      const name = request.url.slice(1);
      requests.push(name);
      request.resume().on('end', () => response.writeHead(isRefused(name) ? 503 : 200).end());
    });
    onTestFinished(server.close);
    const queue = new TransferQueue({ endpoint: `${server.origin}/{name}`, retryDelay: 0.001, ...options });
    await Promise.allSettled(
      queue.addFiles(names.map((name) => new File(['a'], name))).map(({ finished }) => finished),
    );
    return (name: string) => requests.filter((other) => other === name).length;
  }
  const others = Array.from({ length: 30 }, (_, index) => `${index}`);

  it('when its file is the only one that is refused', async () => {
    expect((await send(['bad', ...others], { retries: 2 }, (name) => name === 'bad'))('bad')).toBe(3);
  });

  it('when no file gets through', async () => {
    expect(others.map(await send(others, { retries: 2 }, () => true))).toEqual(others.map(() => 3));
  });

  it('when there are none to spend', async () => {
    expect(others.map(await send(others, { retries: 0 }, (name) => name.endsWith('5')))).toEqual(others.map(() => 1));
  });
});
