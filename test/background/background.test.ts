import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { chosenEngines } from '../../scripts/browser/engines.js';
import type { Browser } from '../oracle/driver/browser.js';
import { launch } from '../oracle/driver/launch.js';
import { openSite, SUMMARY, uploader, type Site } from './site.js';
import { digestOf, sampleBytes, Tab } from './tab.js';

const MB = 1_000_000;
/** Firefox breaks a request when a navigation begins. The long delay leaves the next try to the next page. */
const TUS = 'protocol="tus" endpoint="/tus" chunk-size="1 MB" retry-delay="600"';
const PATCH = /^PATCH /;
const POST = /^POST /;

describe.each(chosenEngines() ?? (['chromium'] as const))('background in %s', (engine) => {
  // The package asks the browser. This is the answer that each engine is known to give.
  const inWorker = engine === 'chromium';
  let browser: Browser | undefined;
  let site: Site;
  let tab: Tab;

  async function closeBrowser() {
    const used = browser;
    browser = undefined;
    await used?.close();
  }
  beforeEach(async ({ onTestFailed }) => {
    onTestFailed(closeBrowser);
    browser ??= await launch(engine);
  });
  afterEach(async ({ task }) => {
    if (task.result?.state !== 'fail') return;
    const rows = 'up?.uploads.map(({ state, error }) => [state, error?.message])';
    const page = await tab.run(`[location.href, ${rows}, events, warnings, errors]`).catch(String);
    const requests = site
      .requests(/^(?!GET)|worker/)
      .map(({ method, target, status }) => `${method} ${target} ${status}`);
    console.log(JSON.stringify({ page, requests }));
  });
  afterAll(closeBrowser);

  async function open(pages: Record<string, string>, headers?: Record<string, string>) {
    site = await openSite(pages, headers);
    tab = new Tab(browser!, site.origin);
    await tab.go(Object.keys(pages)[0]!);
    browser!.takeDialogs();
  }

  const untilHeld = (count = 1) => expect.poll(site.heldCount).toBe(count);
  const untilStored = (...digests: object[]) => expect.poll(site.stored).toEqual(digests);
  const offsets = () => site.requests(PATCH).map(({ headers }) => Number(headers['upload-offset']) / MB);
  const killWorker = () => tab.run(`new BroadcastChannel('kill').postMessage('')`);

  /** Adds a file of three chunks, and waits until the server has the first and holds the second. */
  async function stopInSecondChunk(from = tab) {
    site.hold(PATCH, 1);
    await from.add('a.bin', 3 * MB);
    await untilHeld();
    await from.storage('jobs.map(({ copy }) => copy)').toEqual(['whole']);
    await from.rows().toEqual(['sending']);
  }

  /** Ends whatever is sending, and opens another page. */
  async function loseHost(path: string) {
    await tab.go('/away');
    await killWorker();
    await tab.poll('navigator.locks.query().then(({ held }) => held.length)').toBe(0);
    site.release({ last: false });
    await tab.go(path);
  }

  it('takes a picked file across page loads, starts the one that waits, and leaves nothing stored', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'upload-progress-background-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'a.bin'), sampleBytes(3 * MB));
    writeFileSync(join(folder, 'b.bin'), sampleBytes(MB, 2));
    await open({ '/': uploader(`${TUS} concurrency="1"`) });
    site.hold(PATCH, 1);
    await browser!.chooseFiles('input', [join(folder, 'a.bin'), join(folder, 'b.bin')]);
    await untilHeld();
    await tab.warnsOnLeaving().toBe(false);

    await tab.go('/other');
    await untilHeld(inWorker ? 1 : 2);
    await tab.rows().toEqual(['sending', 'queued']);
    await tab.poll('[up.progress.confirmed, up.progress.total]').toEqual([MB, 4 * MB]);
    await tab.poll('up.shadowRoot.textContent').toContain('0 of 2 done');
    site.release();
    await tab.poll('events').toEqual(['success a.bin', 'success b.bin']);
    expect(await site.stored()).toEqual([digestOf(3 * MB), digestOf(MB, 2)]);
    expect(offsets()).toEqual(inWorker ? [0, 1, 2, 0] : [0, 1, 1, 2, 0]);
    expect(site.requests(/worker\.js/)).toHaveLength(inWorker ? 1 : 0);
    expect([browser!.takeDialogs(), await tab.run('[warnings, errors]')]).toEqual([[], [[], []]]);
    await tab.storage().toEqual([0, 0]);
  });

  it.each([
    ['form', POST],
    ['raw', /^PUT /],
  ])('stores the whole body of a %s request that a page load meets half-way', async (protocol, match) => {
    // More than the socket buffers on the way can hold.
    const size = 40 * MB;
    await open({ '/': uploader(`endpoint="/upload" protocol="${protocol}" retry-delay="600"`) });
    site.hold(match);
    await tab.add('a.bin', size);
    await untilHeld();
    await tab.go('/other');
    await tab.rows().toEqual(['sending']);
    await untilHeld(inWorker ? 1 : 2);
    site.release();
    await tab.poll('events').toEqual(['success a.bin']);
    expect(await site.stored()).toEqual([digestOf(size)]);
  });

  it('goes on after its tab is closed, and tells of the end once', async () => {
    await open({ '/away': '', '/': uploader(TUS) });
    const second = await tab.openSecond('/');
    await stopInSecondChunk(second);
    await second.close();
    site.release({ last: inWorker });
    if (inWorker) await untilStored(digestOf(3 * MB));
    await tab.go('/other');
    await tab.poll('events').toEqual(['success a.bin']);
    await tab.storage().toEqual([0, 0]);

    await tab.go('/');
    await tab.add('b.bin', 0);
    await tab.rows().toEqual(['done']);
    expect(await tab.run('events')).toEqual(['success b.bin']);
    expect(await site.stored()).toEqual([digestOf(3 * MB), digestOf(0)]);
  });

  it('is shown in a second tab, which can pause, resume and cancel it', async () => {
    await open({ '/': uploader(TUS) });
    await stopInSecondChunk();
    const second = await tab.openSecond('/other');
    await second.poll('up.progress.confirmed').toBe(MB);
    await second.run('up.pause()');
    await tab.rows().toEqual(['paused']);
    await second.rows().toEqual(['paused']);
    await second.run('up.resume()');
    await tab.rows().toEqual(['sending']);
    await second.run('up.cancel()');
    await tab.poll('events').toEqual(['cancel a.bin']);
    await tab.storage().toEqual([0, 0]);
    await expect.poll(() => site.requests(/^DELETE /)).toHaveLength(1);
    expect(site.requests(POST)).toHaveLength(1);
    await second.close();
  });

  it('is taken over by one of two tabs when its sender dies', async () => {
    await open({ '/other': SUMMARY, '/': uploader(TUS) });
    const second = await tab.openSecond('/');
    await stopInSecondChunk(second);
    await tab.rows().toEqual(['sending']);
    await (inWorker ? killWorker() : second.go('/other'));
    await second.rows().toEqual(['sending']);
    await untilHeld(2);
    await tab.rows().toEqual(['sending']);
    site.release();
    for (const each of [tab, second]) await each.poll('events').toEqual(['success a.bin']);
    expect([await site.stored(), site.requests(POST).length]).toEqual([[digestOf(3 * MB)], 1]);
    await second.close();
  });

  it('stays paused on the next page, and then gets through cuts, lost replies and errors', async () => {
    await open({ '/': uploader(TUS.replace('600', '0.01')) });
    await stopInSecondChunk();
    await tab.run('up.pause()');
    await tab.storage('jobs[0].paused').toBe(true);
    await loseHost('/other');
    await tab.rows().toEqual(['paused']);
    const faults = [{ kind: 'cut', at: 0.5 }, { kind: 'answer', status: 502 }, { kind: 'lose-reply' }] as const;
    site.proxy.replan({ rules: faults.map((fault) => ({ fault, match: '^PATCH ' })) });
    await tab.run('up.resume()');
    await tab.poll('events').toEqual(['success a.bin']);
    expect(await site.stored()).toEqual([digestOf(3 * MB)]);
    expect(site.requests(PATCH).flatMap(({ fault }) => fault ?? [])).toEqual(faults);
  });

  it('never sends a short copy, and tells of the failure once', async () => {
    await open({ '/': uploader(TUS) });
    await stopInSecondChunk();
    await tab.changeStorage(`stores('copies').openCursor().onsuccess = ({ target }) =>
      target.result.update(new ArrayBuffer(${2 * MB}))`);
    await loseHost('/other');
    await tab.poll('events').toEqual(['error a.bin']);
    await tab.go('/other');
    await tab.rows().toEqual(['errorInterrupted']);
    expect([await tab.run('events'), await site.stored(), offsets()]).toEqual([[], [], [0, 1]]);
    await tab.run('up.clear()');
    await tab.storage().toEqual([0, 0]);
  });

  it('does not repeat by itself a request that the server may have taken', async () => {
    await open({ '/': uploader('endpoint="/upload" retry-delay="600"') });
    site.proxy.replan({ rules: [{ fault: { kind: 'withhold-reply' }, match: '^POST ' }] });
    await tab.add('a.bin', 1000);
    await untilStored(digestOf(1000));
    await loseHost('/other');
    await tab.rows().toEqual(['errorMayHaveArrived']);
    expect(site.requests(POST)).toHaveLength(1);
  });

  it('repeats such a request under its idempotency key', async () => {
    await open({ '/': uploader('endpoint="/upload" idempotency-key retry-delay="600"') });
    site.proxy.replan({ rules: [{ fault: { kind: 'withhold-reply' }, match: '^POST ' }] });
    await tab.add('a.bin', 1000);
    await untilStored(digestOf(1000));
    await tab.storage('jobs[0].copy').toBe('whole');
    await loseHost('/other');
    await tab.rows().toEqual(['done']);
    expect(await site.stored()).toEqual([digestOf(1000)]);
  });

  it('stores no secret header, sends no request without it, and goes on where a page has it', async () => {
    const page = `<meta name="csrf-token" content="page-token">${uploader(TUS)}`;
    await open({ '/': page, '/signed-in': SUMMARY.replace('>', ` headers='{"Authorization":"secret new"}'>`) });
    await tab.run(`document.cookie = 'XSRF-TOKEN=a%3Db'; let count = 0;
      void (up.headers = () => ({ Authorization: 'secret ' + ++count }))`);
    await stopInSecondChunk();
    await tab.storage(`JSON.stringify(jobs).includes('secret')`).toBe(false);
    const before = site.requests(/ \/tus/).map(({ headers }) => headers.authorization);
    expect(before).toEqual(['secret 2', 'secret 3', 'secret 4']);
    await loseHost('/other');
    await tab.rows().toEqual(['errorNeedsPage']);
    await tab.go('/signed-in');
    await untilStored(digestOf(3 * MB));
    const sent = site.requests(/ \/tus/).map(({ headers }) => headers);
    expect(new Set(sent.slice(3).map(({ authorization }) => authorization))).toEqual(new Set(['secret new']));
    for (const headers of sent) expect(headers).toMatchObject({ 'x-csrf-token': 'page-token', 'x-xsrf-token': 'a=b' });
    await tab.run(`document.cookie = 'XSRF-TOKEN=; max-age=0'`);
  });

  it('ends everything at sign-out, from a page without the widget', async () => {
    await open({ '/away': '', '/': uploader(TUS) });
    const second = await tab.openSecond('/');
    await stopInSecondChunk(second);
    await tab.run(`import('${site.origin}/cdn/background.js').then((entry) => entry.endBackgroundUploads())`);
    await tab.storage().toEqual([0, 0]);
    await second.rows().toEqual([]);
    await expect.poll(() => site.requests(/^DELETE /)).toHaveLength(1);
    site.release({ last: false });
    await second.add('b.bin', 1000);
    await second.rows().toEqual(['done']);
    expect(await site.stored()).toEqual([digestOf(1000)]);
    await second.close();
  });

  it('deletes an expired copy, and leaves a newer format alone', async () => {
    await open({ '/': uploader(TUS) });
    await stopInSecondChunk();
    await tab.go('/away');
    await killWorker();
    await tab.poll('navigator.locks.query().then(({ held }) => held.length)').toBe(0);
    await tab.changeStorage(`stores('jobs').getAll().onsuccess = ({ target: { result: [job] } }) => {
      stores('jobs').put({ ...job, expiresAt: 1 });
      stores('jobs').put({ id: 'newer', version: 2, expiresAt: 1 });
    }`);
    await tab.go('/other');
    await tab.storage('[jobs.map(({ id }) => id), copies]').toEqual([['newer'], []]);
    expect(offsets()).toEqual([0, 1]);
  });

  it('holds a manual form until its scaled picture is stored, and gives it the value', async () => {
    const field = uploader('endpoint="/upload" name="photo" value-from="id" manual persist image-max="20"');
    await open({ '/': `<form action="/away">${field}</form>` });
    await tab.run(`const canvas = Object.assign(document.createElement('canvas'), { width: 400, height: 200 });
      canvas.getContext('2d').fillRect(0, 0, 99, 99);
      new Promise((resolve) => canvas.toBlob(resolve)).then((blob) => void up.addFiles([new File([blob], 'a.png', blob)]))`);
    await tab.rows().toEqual(['queued']);
    site.hold(POST);
    await tab.run('up.form.requestSubmit()');
    await untilHeld();
    await tab.warnsOnLeaving().toBe(false);
    const [width, size] = await tab.run(
      'createImageBitmap(up.uploads[0].file).then(({ width }) => [width, up.uploads[0].size])',
    );
    site.release();
    await tab.poll('location.pathname + location.search').toMatch(/^\/away\?photo=.+/);
    expect([width, await site.stored()]).toMatchObject([20, [{ size }]]);
  });

  it('gives a file back to its own form, and to no form at another address', async () => {
    await open({ '/': `<form>${uploader(`${TUS} name="video"`)}</form>` });
    await stopInSecondChunk();
    await tab.run('up.pause()');
    await tab.storage('jobs[0].paused').toBe(true);
    site.release({ last: inWorker });
    await tab.go('/?post=2');
    await tab.rows().toEqual(['paused']);
    const second = await tab.openSecond('/');
    await second.rows().toEqual(['paused']);
    await second.run('up.resume()');
    await second.poll(`new FormData(up.form).getAll('video')`).toEqual([expect.stringContaining('/tus/')]);
    await tab.rows().toEqual(['done']);
    expect(await tab.run(`new FormData(up.form).getAll('video')`)).toEqual([]);
    await second.close();
  });

  it('keeps a file in the page, with the warning and one line, if a request needs its code', async () => {
    await open({ '/': uploader(TUS) });
    await tab.run('void (up.isSuccess = () => undefined)');
    site.hold(PATCH, 1);
    await tab.add('a.bin', 3 * MB);
    await untilHeld();
    await tab.warnsOnLeaving().toBe(true);
    expect(await tab.run('warnings')).toEqual([expect.stringContaining('"is-success"')]);

    await tab.go('/');
    await tab.poll('up.shadowRoot.textContent').toContain('Choose the file again');
    site.release({ last: false });
    await tab.add('a.bin', 3 * MB);
    await tab.rows().toEqual(['done']);
    expect([await site.stored(), offsets()]).toEqual([[digestOf(3 * MB)], [0, 1, 1, 2]]);
  });

  it('makes no copy of a file past the limit, and goes on from the offset when it is added again', async () => {
    await open({ '/': uploader(TUS) });
    site.hold(PATCH, 1);
    await tab.add('a.bin', 501 * MB);
    await untilHeld();
    await tab.warnsOnLeaving().toBe(!inWorker);
    await tab.storage().toEqual([inWorker ? 1 : 0, 0]);
    await loseHost('/');
    await tab.rows().toEqual([inWorker ? 'errorInterrupted' : 'paused']);
    site.hold(PATCH);
    await tab.add('a.bin', 501 * MB);
    await untilHeld();
    await tab.rows().toEqual(['sending']);
    expect(offsets()).toEqual([0, 1, 1]);
    await tab.run('up.cancel()');
  });

  describe.runIf(inWorker)('the worker', () => {
    it('of one release goes on while pages of the next have their own', async () => {
      await open({ '/': uploader(TUS), '/new': uploader(`${TUS} background="/next-release/background-worker.js"`) });
      await stopInSecondChunk();
      await tab.go('/new');
      await tab.rows().toEqual(['sending']);
      site.release();
      await tab.add('b.bin', MB, 2);
      await tab.poll('events.toSorted()').toEqual(['success a.bin', 'success b.bin']);
      expect(await site.stored()).toEqual([digestOf(3 * MB), digestOf(MB, 2)]);
      expect([offsets().sort(), site.requests(/worker\.js/).length]).toEqual([[0, 0, 1, 2], 2]);
    });

    it.each([
      ['is missing', () => 'background="/missing.js"', {}],
      ['is on another origin', (other: Site) => `background="${other.origin}/cdn/background-worker.js"`, {}],
      ['is forbidden by a policy', () => '', { 'content-security-policy': "worker-src 'none'" }],
    ])('that %s leaves an ordinary upload, and one line in the console', async (_, attribute, headers) => {
      await open({ '/': uploader(`endpoint="/upload" ${attribute(await openSite({}))}`) }, headers);
      site.hold(POST);
      await tab.add('a.bin', 1000);
      await untilHeld();
      await tab.warnsOnLeaving().toBe(true);
      site.release();
      await tab.add('b.bin', 2000);
      await tab.rows().toEqual(['done', 'done']);
      expect(await site.stored()).toEqual([digestOf(1000), digestOf(2000)]);
      expect(await tab.run('warnings')).toEqual([expect.stringContaining('did not start')]);
    });

    it.each([
      ['chunked', 'endpoint="/chunked/plupload" chunk-size="1 MB" checksum="md5"'],
      ['s3', 'endpoint="/s3"'],
      ['form', 'endpoint="upload" compress="gzip" files-per-request="2" progress-endpoint="progress"'],
    ])('sends by %s, with %s', async (protocol, attributes) => {
      await open({ '/': uploader(`protocol="${protocol}" ${attributes}`) });
      await tab.run(`void (XMLHttpRequest.prototype.send = () => { throw new Error('The page sent it itself.'); })`);
      await tab.add('a.bin', 3 * MB);
      await tab.rows().toEqual(['done']);
      expect([await site.stored(), await tab.run('warnings')]).toEqual([[digestOf(3 * MB)], []]);
    });
  });
});
