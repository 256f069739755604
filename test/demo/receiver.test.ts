import { spawn, spawnSync } from 'node:child_process';
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer, request, type ClientRequest } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listenOnLoopback } from '../../demo/server/listen.js';
import { createReceiver, type ReceiverOptions } from '../../demo/server/receiver.js';
import type { Receipt } from '../../demo/server/upload.js';

type Content = string | Uint8Array<ArrayBuffer>;
type Send = (url: string, name: string, content: Content, headers?: Record<string, string>) => Promise<Response>;

const MULTIPART = { 'content-type': 'multipart/form-data; boundary=x' };
const FILE_PART = '--x\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n';

const sendForm: Send = (url, name, content, headers) => {
  const body = new FormData();
  body.append('photos', new File([content], name, { type: 'image/png' }));
  return fetch(`${url}upload`, { method: 'POST', body, headers });
};

const sendRaw: Send = (url, name, body, headers) =>
  fetch(`${url}upload`, {
    method: 'PUT',
    body,
    headers: {
      'content-type': 'image/png',
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}`,
      ...headers,
    },
  });

const receiptOf = async (reply: Promise<Response>): Promise<Receipt> => (await reply).json();

const setConditions = (url: string, conditions: unknown): Promise<Response> =>
  fetch(`${url}conditions`, { method: 'PATCH', body: JSON.stringify(conditions) });

async function temporaryDirectory(): Promise<string> {
  const directory = await mkdtemp(join(tmpdir(), 'receiver-'));
  onTestFinished(() => rm(directory, { recursive: true, force: true }));
  return directory;
}

async function start(options: Partial<ReceiverOptions> = {}) {
  const directory = options.directory ?? (await temporaryDirectory());
  const server = createServer(createReceiver({ ...options, directory }));
  onTestFinished(() => server.close().closeAllConnections());
  return { url: await listenOnLoopback(server, '0'), directory, stored: () => readdir(directory) };
}

/** Begins an upload of unknown length and leaves it open. */
function beginUpload(url: string, method: string): ClientRequest {
  const upload = request(`${url}upload`, { method, headers: MULTIPART });
  upload.on('error', () => {});
  upload.write(FILE_PART + 'a'.repeat(2000));
  return upload;
}

async function expectProblem(reply: Response, status: number): Promise<void> {
  expect(reply.status).toBe(status);
  expect(reply.headers.get('content-type')).toBe('application/problem+json');
  expect(await reply.json()).toEqual({ status, title: expect.any(String), detail: expect.any(String) });
}

describe.each([
  { protocol: 'form', method: 'POST', send: sendForm },
  { protocol: 'raw', method: 'PUT', send: sendRaw },
])('a $protocol upload', ({ method, send }) => {
  it.each([0, 1, 5_000_000])('of %i bytes is stored byte for byte', async (size) => {
    const { url, directory, stored } = await start();
    const content = randomBytes(size);
    const reply = await send(url, 'a.png', content);
    const sha256 = createHash('sha256').update(content).digest('hex');
    expect(reply.status).toBe(201);
    expect(await reply.json()).toEqual({ id: 'a.png', name: 'a.png', size, sha256, type: 'image/png', fields: {} });
    expect(await stored()).toEqual(['a.png']);
    expect(content.equals(await readFile(join(directory, 'a.png')))).toBe(true);
  });

  it.each([
    ['résumé 写真 👩‍💻.png', 'résumé 写真 👩‍💻.png'],
    ['100%25 sure.txt', '100%25 sure.txt'],
    ['say "hi"\r\n.txt', 'say _hi___.txt'],
    ['../../outside.txt', 'outside.txt'],
    ['C:\\folder\\a.txt', 'a.txt'],
    ['..', 'upload'],
    ['.env', '_.env'],
    ['NUL.txt', '_NUL.txt'],
    ['trailing. ', 'trailing'],
    ['a\u202Egpj.exe', 'a_gpj.exe'],
    [`${'写'.repeat(200)}.png`, `${'写'.repeat(78)}.png`],
  ])('named %j is stored under a safe name', async (name, id) => {
    const { url, stored } = await start();
    expect(await receiptOf(send(url, name, 'a'))).toMatchObject({ id, name });
    expect(await stored()).toEqual([id]);
  });

  it('never overwrites another, even at the same moment', async () => {
    const { url, directory } = await start();
    const contents = Array.from({ length: 20 }, (_, index) => `copy ${index}`);
    const receipts = await Promise.all(contents.map((content) => receiptOf(send(url, 'a.txt', content))));
    expect(await Promise.all(receipts.map(({ id }) => readFile(join(directory, id), 'utf8')))).toEqual(contents);
  });

  it('may reach the size limit but not pass it', async () => {
    const { url, stored } = await start({ maxBytes: 1000 });
    expect((await send(url, 'fits', new Uint8Array(1000))).status).toBe(201);
    for (const size of [1001, 3e6, 10e6]) await expectProblem(await send(url, 'big', new Uint8Array(size)), 413);
    expect(await stored()).toEqual(['fits']);
  });

  it('of unknown length is refused as it passes the limit, and can still finish sending', async () => {
    const { url, stored } = await start({ maxBytes: 1000 });
    const upload = beginUpload(url, method);
    const [reply] = await once(upload, 'response');
    expect(reply.statusCode).toBe(413);
    await once(upload.end(new Uint8Array(20e6)), 'finish');
    expect(await stored()).toEqual([]);
  });

  it.each([null, 0])('leaves nothing when aborted at link speed %s', async (bytesPerSecond) => {
    const { url, stored } = await start();
    const upload = beginUpload(url, method);
    await expect.poll(stored).toHaveLength(1);
    await setConditions(url, { bytesPerSecond });
    upload.write('more', () => upload.destroy());
    await expect.poll(stored).toEqual([]);
  });

  it('is stored once for each Idempotency-Key', async () => {
    const { url, stored } = await start();
    const headers = { 'idempotency-key': 'one' };
    const attempt = (): Promise<Receipt> => receiptOf(send(url, 'a.txt', 'a', headers));
    const [first, overlapping] = await Promise.all([attempt(), attempt()]);
    expect([overlapping, await attempt()]).toEqual([first, first]);
    await expectProblem(await send(url, 'a.txt', 'different', headers), 422);
    expect(await stored()).toEqual(['a.txt']);
  });
});

describe('a form', () => {
  const fieldPart = (name: string, value: string): string =>
    `--x\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
  const post = (url: string, body: string): Promise<Response> =>
    fetch(`${url}upload`, { method: 'POST', headers: MULTIPART, body });

  it('has its fields echoed, from before and after the file', async () => {
    const { url } = await start();
    const body = `${fieldPart('tag', 'é')}${FILE_PART}a\r\n${fieldPart('tag', 'b')}${fieldPart('toString', 'c')}--x--`;
    expect((await receiptOf(post(url, body))).fields).toEqual({ tag: ['é', 'b'], toString: 'c' });
  });

  it.each([
    ['ends inside the file', `${FILE_PART}abc`, 400],
    ['ends after the file', `${FILE_PART}abc\r\n--x\r\n`, 400],
    ['has a broken part header', `${FILE_PART}abc\r\n--x\r\n broken\r\n\r\n\r\n--x--`, 400],
    ['has no file', `${fieldPart('a', 'b')}--x--`, 400],
    ['has two files', `${FILE_PART}a\r\n${FILE_PART}b\r\n--x--`, 400],
    ['has a huge field', `${FILE_PART}a\r\n${fieldPart('a', 'b'.repeat(70_000))}--x--`, 413],
    ['has too many fields', `${fieldPart('a', 'b').repeat(101)}${FILE_PART}a\r\n--x--`, 413],
  ])('that %s is refused and leaves nothing', async (_fault, body, status) => {
    const { url, stored } = await start();
    await expectProblem(await post(url, body), status);
    expect(await stored()).toEqual([]);
  });
});

describe('the receiver', () => {
  it('explains requests that it cannot take', async () => {
    const { url } = await start();
    await expectProblem(await fetch(`${url}elsewhere`), 404);
    await expectProblem(await fetch(`${url}upload?a=b`), 405);
    await expectProblem(await fetch(`${url}upload`, { method: 'POST', body: 'text' }), 415);
    await expectProblem(
      await sendRaw(url, '', 'a', { 'content-disposition': "attachment; filename*=UTF-8''%FF" }),
      400,
    );
  });

  it('passes other paths to the next middleware', async () => {
    const receiver = createReceiver({ directory: await temporaryDirectory() });
    const server = createServer((request, response) => receiver(request, response, () => response.end('next')));
    onTestFinished(() => server.close().closeAllConnections());
    expect(await (await fetch(await listenOnLoopback(server, '0'))).text()).toBe('next');
  });

  it('deletes partial files when its process exits', async () => {
    const directory = await temporaryDirectory();
    const program = `
      import { createServer } from 'node:http';
      import { listenOnLoopback } from './demo/server/listen.ts';
      import { createReceiver } from './demo/server/receiver.ts';
      process.stdin.on('end', () => process.exit()).resume();
      console.log(await listenOnLoopback(createServer(createReceiver({ directory: process.argv[1] })), '0'));`;
    const child = spawn(process.execPath, ['--import=tsx', '--input-type=module', '--eval', program, directory]);
    onTestFinished(() => void child.kill());
    beginUpload(String(await once(child.stdout, 'data')).trim(), 'PUT');
    await expect.poll(() => readdir(directory)).toHaveLength(1);
    child.stdin.end();
    await once(child, 'exit');
    expect(await readdir(directory)).toEqual([]);
  });

  it('deletes the partial files of a dead process, and no others', async () => {
    const directory = await temporaryDirectory();
    const orphaned = `.${spawnSync(process.execPath, ['--version']).pid}-${randomUUID()}.part`;
    const inUse = `.${process.pid}-${randomUUID()}.part`;
    for (const name of [orphaned, inUse]) await writeFile(join(directory, name), 'a');
    const { stored } = await start({ directory });
    expect(await stored()).toEqual([inUse]);
  });
});

describe('simulated conditions', () => {
  it('are off by default, and stay as they were after a bad change', async () => {
    const { url } = await start();
    for (const change of [null, { delayMs: 5, failureRate: 2 }, { bytesPerSecond: '1' }, { speed: 1 }]) {
      await expectProblem(await setConditions(url, change), 400);
    }
    const conditions = await (await fetch(`${url}conditions`)).json();
    expect(conditions).toMatchObject({ bytesPerSecond: null, delayMs: 0, failureRate: 0 });
  });

  it('share one link between all requests', async () => {
    const { url } = await start({ conditions: { bytesPerSecond: 1e6 } });
    const startMs = performance.now();
    await Promise.all([sendRaw, sendForm, sendRaw].map((send) => send(url, 'a', new Uint8Array(200_000))));
    expect(performance.now() - startMs).toBeGreaterThan(500);
  });

  it.each([{ bytesPerSecond: 1000 }, { delayMs: 60_000 }])('%j can be lifted in mid-upload', async (conditions) => {
    const { url } = await start({ conditions });
    const reply = sendRaw(url, 'a', new Uint8Array(1e6));
    expect(await Promise.race([reply, sleep(200, 'pending')])).toBe('pending');
    await setConditions(url, { bytesPerSecond: null, delayMs: 0 });
    expect((await reply).status).toBe(201);
  });

  it.each(['503', '413', '429'] as const)('can refuse with %s', async (failureKind) => {
    const { url, stored } = await start({ conditions: { failureRate: 1, failureKind } });
    const reply = await sendForm(url, 'a', new Uint8Array(1e6));
    await expectProblem(reply, Number(failureKind));
    expect(reply.headers.get('retry-after')).toBe(failureKind === '429' ? '3' : null);
    expect(await stored()).toEqual([]);
  });

  it.each([0, 1e6])('can reset the connection under a body of %i bytes', async (size) => {
    const { url, stored } = await start({ conditions: { failureRate: 1, failureKind: 'reset' } });
    await expect(sendRaw(url, 'a', new Uint8Array(size))).rejects.toThrow('fetch failed');
    expect(await stored()).toEqual([]);
  });
});
