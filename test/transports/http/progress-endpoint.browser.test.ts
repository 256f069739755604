import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import {
  afterTest,
  createEndpoint,
  digestOf,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  part,
  randomFile,
  sleep,
  untilStates,
  type Widget,
} from '../../support/page/index.js';
import type { ProgressServerKind } from '../../support/runner/progress-servers-plugin.js';
import type { Step } from '../../support/server/script.js';

/** Headers, multipart framing and a server's unfilled read buffer all come off the gate's count. */
const SLACK_BYTES = 50_000;

const { skipFor } = await executeServerCommand<{ skipFor?: string }, void>('check-nginx-progress');
if (skipFor) console.warn(`Skipped "progress-endpoint against nginx": ${skipFor} is not installed.`);

async function startServer(kind: ProgressServerKind): Promise<string> {
  afterTest(() => executeServerCommand('stop-progress-server'));
  return executeServerCommand('start-progress-server', { kind, allowedBytes: MEGABYTE });
}

function drawnShare(element: Widget, name: string): number {
  const fill = part(element, name);
  return fill.getBoundingClientRect().width / fill.parentElement!.clientWidth;
}

async function expectToFollow(origin: string, protocol = 'form'): Promise<void> {
  const element = await mount({
    endpoint: `${origin}/upload`,
    'progress-endpoint': `${origin}/progress`,
    protocol,
    retries: 0,
  });
  const file = randomFile('large.bin', LARGER_THAN_BUFFERS);
  const [upload] = element.addFiles([file]);

  for (const serverBytes of [4 * MEGABYTE, 12 * MEGABYTE]) {
    await executeServerCommand('allow-through-gate', serverBytes);
    await eventually(() => {
      for (const { confirmed, loaded, percent } of [upload.progress, element.progress]) {
        expect(confirmed, 'confirmed').to.be.within(serverBytes - SLACK_BYTES, serverBytes);
        expect(percent, 'percent').to.be.closeTo((100 * confirmed) / file.size, 0.01);
        expect(loaded, 'loaded').to.be.above(serverBytes + SLACK_BYTES);
      }
      expect(part(element, 'confirmed').checkVisibility({ visibilityProperty: true })).to.equal(true);
      expect(drawnShare(element, 'confirmed')).to.be.closeTo(serverBytes / file.size, 0.01);
      expect(drawnShare(element, 'fill')).to.be.closeTo(upload.progress.loaded / file.size, 0.01);
    });
  }

  await executeServerCommand('allow-through-gate', 2 * file.size);
  await untilStates(element, 'done');
  expect(upload.progress).to.include({ percent: 100, confirmed: file.size });
  expect(upload.response!.body).to.include(await digestOf(file));
}

describe('progress-endpoint against the demo receiver', () => {
  for (const protocol of ['form', 'raw']) {
    it(`follows what the server has of a ${protocol} upload`, async () => {
      await expectToFollow(await startServer('receiver'), protocol);
    });
  }
});

(skipFor ? describe.skip : describe)('progress-endpoint against nginx', () => {
  const outputs = [
    ['nginx-json', 'JSON', /^\{/],
    ['nginx-wrapped', 'wrapped', /^\(\{.*\}\);\s*$/],
  ] as const;
  for (const [kind, name, shape] of outputs) {
    it(`follows its ${name} output`, async () => {
      const origin = await startServer(kind);
      expect(await (await fetch(`${origin}/progress?X-Progress-ID=unused`)).text()).to.match(shape);
      await expectToFollow(origin);
    });
  }
});

describe('progress-endpoint with a scripted server', () => {
  async function uploadWhilePolling(reply: Step, options = {}) {
    const polls = await createEndpoint([reply], options);
    const endpoint = await createEndpoint([{ hold: MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url, 'progress-endpoint': polls.url, retries: 0 });
    const file = randomFile('large.bin', LARGER_THAN_BUFFERS);
    const [upload] = element.addFiles([file]);
    return { polls, endpoint, element, file, upload };
  }

  it('gives the upload and its polls one id, keeps one poll in flight, and ends it with the upload', async () => {
    const { polls, endpoint, element } = await uploadWhilePolling({ hold: 'reply' });
    await polls.untilStates('held');
    await endpoint.untilStates('held');
    const [[poll], [request]] = await Promise.all([polls.arrivals(), endpoint.arrivals()]);
    expect(poll.method).to.equal('GET');
    expect(poll.query['X-Progress-ID']).to.be.a('string').and.equal(request.query['X-Progress-ID']);

    await sleep(600);
    await endpoint.release();
    await untilStates(element, 'done');
    await polls.untilStates('aborted');
  });

  const script = { 'content-type': 'text/javascript' };
  const badReplies: Record<string, [Step, object?]> = {
    'a 500': [{ status: 500 }],
    'a 404': [{ status: 404, body: 'Not found' }],
    'a reply that CORS withholds': [{ body: { state: 'uploading', received: 5 } }, { crossOrigin: true, cors: false }],
    'an HTML page': [{ body: '<script>window.evaluated = true</script>', headers: { 'content-type': 'text/html' } }],
    null: [{ body: 'null' }],
    'a script': [{ body: 'window.evaluated = true', headers: script }],
    'a script in nginx’s wrapping': [
      { body: '({ "state": "uploading", "received": (window.evaluated = 1000) });', headers: script },
    ],
  };
  const uselessReports: typeof badReplies = {
    'counts that are not numbers': [{ body: { state: 'uploading', received: 'many', size: {} } }],
    'negative counts': [{ body: { state: 'uploading', received: -5, size: -1 } }],
    'an error state': [{ body: { state: 'error', status: 413 } }],
  };
  for (const [name, [reply, options]] of Object.entries({ ...badReplies, ...uselessReports })) {
    it(`confirms nothing, and finishes, when polls get ${name}`, async () => {
      const { polls, endpoint, element, file, upload } = await uploadWhilePolling(reply, options);
      await eventually(async () => expect((await polls.arrivals())[0]).to.include({ state: 'answered' }));
      // An unreadable reply hands the percent back to the browser's count. After a readable one, polling goes on.
      if (name in badReplies) await eventually(() => expect(upload.progress.percent, 'percent').to.be.above(0));
      else await eventually(async () => expect(await polls.arrivals()).to.have.length.above(1));
      expect(upload.progress.percent).to.be.within(0, 99);
      expect(upload.state).to.equal('sending');
      expect(upload.progress.confirmed).to.equal(0);

      await endpoint.release();
      await untilStates(element, 'done');
      expect((await endpoint.arrivals())[0].file).to.include(await digestOf(file));
      expect(window).not.to.have.property('evaluated');
    });
  }
});
