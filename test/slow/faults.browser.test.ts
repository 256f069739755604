import { expect } from 'chai';
import type { Transfer } from '../../src/index.js';
import { openDeployedPage } from '../support/page/deploy.js';
import { recordExchanges, type Exchange } from '../support/page/exchanges.js';
import type { Passage } from '../support/server/faults.js';
import {
  attributesFor,
  bodyBytes,
  CHUNK_FORMATS,
  createUploadServer,
  digestOf,
  mount,
  openProxy,
  randomFile,
  type Variant,
} from '../support/page/index.js';

const SEED = 1;
const FAULT_RATE = 0.35;
const LEAST_FAULTS = 200;
const LEAST_FAULTS_EACH = 25;
/** The test of the connection after a fault. Breaking it would pad the count with faults that no upload meets. */
const PROBE = '^HEAD /$';
const KINDS = ['cut', 'stall', 'lose-reply', 'withhold-reply', 'answer'];

const MEBIBYTE = 2 ** 20;
const CHUNK_BYTES = 100_000;
const PART_BYTES = 5 * MEBIBYTE;
/** The most that a request has besides bytes of the file. */
const FRAMING_BYTES = 2000;
const UPLOADS_AT_ONCE = 12;
/** So many that no run of faults uses them up, in whatever order parallel requests meet theirs. */
const AMPLE_RETRIES = 40;
/** An upload that needed more in a row does not count towards the floor, so that ample retries cannot hide a poor recovery. */
const FAIR_RETRIES = 12;

interface Trial {
  variant: Variant;
  size: number;
  chunkBytes?: number;
  parallel?: number;
  /** How many files share a request. */
  files?: number;
  keyed?: boolean;
}

const repeat = (count: number, trial: Trial): Trial[] => Array(count).fill(trial);

const TRIALS: Record<string, Trial[]> = {
  form: [...repeat(3, { variant: 'form', size: 8 * MEBIBYTE }), ...repeat(66, { variant: 'form', size: 50_000 })],
  raw: [...repeat(3, { variant: 'raw', size: 8 * MEBIBYTE }), ...repeat(78, { variant: 'raw', size: 50_000 })],
  chunked: CHUNK_FORMATS.flatMap((variant) => repeat(4, { variant, size: 450_000, chunkBytes: CHUNK_BYTES })),
  tus: repeat(18, { variant: 'tus', size: 450_000, chunkBytes: CHUNK_BYTES }),
  parallel: (['resumable', 'flow', 'tus'] as const).flatMap((variant) =>
    repeat(5, { variant, size: 650_000, chunkBytes: CHUNK_BYTES, parallel: 3 }),
  ),
  'active-storage': repeat(36, { variant: 'active-storage', size: 50_000 }),
  filepond: [
    ...repeat(12, { variant: 'filepond', size: 450_000, chunkBytes: CHUNK_BYTES }),
    ...repeat(6, { variant: 'filepond', size: 50_000 }),
  ],
  azure: [
    ...repeat(12, { variant: 'azure', size: 450_000, chunkBytes: CHUNK_BYTES }),
    ...repeat(6, { variant: 'azure', size: 50_000 }),
  ],
  'blueimp and cloudinary': (['blueimp', 'cloudinary'] as const).flatMap((variant) =>
    repeat(9, { variant, size: 250_000, chunkBytes: CHUNK_BYTES }),
  ),
  bundled: repeat(72, { variant: 'multer', size: 20_000, files: 4 }),
  'bundled and keyed': repeat(72, { variant: 'multer', size: 20_000, files: 4, keyed: true }),
  s3: [
    ...repeat(6, { variant: 's3', size: 2 * PART_BYTES + 50_000, chunkBytes: PART_BYTES }),
    ...repeat(6, { variant: 's3', size: 50_000 }),
    ...repeat(6, { variant: 's3-post', size: 50_000 }),
  ],
};

type Server = Awaited<ReturnType<typeof createUploadServer>>;

/** A page to upload from, and the requests that it has made. */
interface Stage {
  page: typeof window;
  mount: typeof mount;
  exchanges: Exchange[];
}

function attributesOf(trial: Trial, origin: string): Record<string, string | number> {
  return {
    ...attributesFor(trial.variant, origin),
    ...(trial.chunkBytes && { 'chunk-size': trial.chunkBytes }),
    ...(trial.parallel && { 'parallel-chunks': trial.parallel }),
    ...(trial.keyed && { 'idempotency-key': '' }),
  };
}

/** A page that has uploaded without a fault. From then on, any script that it has not yet loaded fails to load. */
async function openOutdatedStage(server: Server, trials: Trial[], content: File): Promise<Stage> {
  const { page, mount, removeScripts } = await openDeployedPage();
  for (const trial of new Set(trials)) {
    const element = await mount(attributesOf(trial, server.origin));
    await element.addFiles([new page.File([content.slice(0, 1)], 'first.bin')])[0].finished;
    element.remove();
  }
  await removeScripts();
  return { page, mount, exchanges: recordExchanges(page) };
}

/** Each trial has a proxy to itself, so that its faults do not depend on how it interleaves with the others. */
async function run(server: Server, stage: Stage, trial: Trial, index: number, content: File) {
  const seed = `${SEED} ${trial.variant} ${index}`;
  const proxy = await openProxy(server.origin, { chaos: { seed, rate: FAULT_RATE, spare: PROBE } });
  // Some uploads have few retries, so that failing is tried too.
  const mayFail = index % 6 === 5;
  const element = await stage.mount({
    ...attributesOf(trial, proxy.origin),
    'stall-timeout': 1,
    // Without it, the wait for the last reply has no end.
    'response-timeout': 1.5,
    'retry-delay': 0,
    retries: mayFail ? 1 : AMPLE_RETRIES,
  });
  // Each starts at another byte, so that one file's chunk in another's place would show.
  const files = Array.from({ length: trial.files ?? 1 }, (_, number) => {
    const start = index + number * trial.size;
    return new stage.page.File([content.slice(start, start + trial.size)], `${index}-${number}.bin`);
  });
  let timeouts = 0;
  element.addEventListener(
    'upload-state',
    ({ detail }) =>
      (timeouts += Number(detail.upload.error?.code === 'timeout' && /retrying|failed/.test(detail.upload.state))),
  );
  let retriesInRow = 0;
  element.addEventListener('upload-state', ({ detail }) => {
    retriesInRow = Math.max(retriesInRow, detail.upload.status.history?.retries ?? 0);
  });
  const uploads = element.addFiles(files);
  await Promise.allSettled(uploads.map(({ finished }) => finished));
  element.remove();
  const passages = await proxy.passages();
  const story = `seed "${seed}": ${passages.map(describePassage).join(', ')}`;
  // With limits this short, a busy machine causes timeouts of its own.
  const unprovoked = Math.max(0, Math.ceil(timeouts / files.length) - passages.filter(isSilenced).length);

  for (const [number, upload] of uploads.entries()) {
    if (!mayFail) expect(upload.state, `${upload.error?.message} ${story}`).to.equal('done');
    if (upload.state !== 'done') expectCause(trial, upload, passages, unprovoked, story);
    else expect(await server.stored(upload), story).to.deep.equal(await digestOf(files[number]));
  }
  if (trial.chunkBytes) expectBoundedCost(trial, passages, unprovoked, story);
  // The bucket is at the proxy's port too, under another host name.
  const exchanges = stage.exchanges.filter(
    ({ url }) => new URL(url, location.href).port === new URL(proxy.origin).port,
  );
  const done = uploads.every(({ state }) => state === 'done');
  if (done) expect(exchanges.filter(isAccepted), story).not.to.have.length(0);
  await expectNoRepeatAfterYes(trial, exchanges, story);
  return { done, retriesInRow, unprovoked, faults: passages.flatMap(({ fault }) => fault ?? []) };
}

function isAccepted({ status, contents }: Exchange): boolean {
  return status < 300 && contents.length > 0;
}

/** Whether a reply says that the server does not have pieces which it had accepted, or could not join them. */
function takesBack({ variant, size }: Trial, { url, headers, contents, status, text }: Exchange): boolean {
  if (status === 404 || status === 410) return true;
  if (variant === 'blueimp' && status === 200) {
    const [{ name, size: storedBytes }] = JSON.parse(text).files;
    const renamed = !headers['content-disposition'].includes(`"${encodeURIComponent(name)}"`);
    return renamed || storedBytes !== Number(/-(\d+)/.exec(headers['content-range'])[1]) + 1;
  }
  const joins = url.includes('/complete') || Number(headers['upload-offset']) + contents[0]?.size === size;
  return joins && status >= 500;
}

/** After a 2xx, a body is sent again only if a reply says that it was not stored. Random bytes are known by their first few. */
async function expectNoRepeatAfterYes(trial: Trial, exchanges: Exchange[], story: string): Promise<void> {
  const acceptedAt = new Map<string, number>();
  const takenBack = exchanges.filter((exchange) => trial.chunkBytes && takesBack(trial, exchange));
  for (const exchange of exchanges) {
    for (const content of exchange.contents) {
      const start = String(new Uint8Array(await content.slice(0, 16).arrayBuffer()));
      const yesAt = acceptedAt.get(start) ?? Infinity;
      const excused = takenBack.some(({ answeredAt }) => answeredAt >= yesAt && answeredAt < exchange.sentAt);
      expect(yesAt < exchange.sentAt && !excused, `A body was sent again after a 2xx, ${story}`).to.equal(false);
      acceptedAt.set(start, isAccepted(exchange) ? exchange.answeredAt : undefined);
    }
  }
}

function isSilenced({ fault }: Passage): boolean {
  return fault?.kind === 'stall' || fault?.kind === 'withhold-reply';
}

function describePassage({ method, length, status, fault }: Passage): string {
  return [method, length, status, fault?.kind].filter(Boolean).join(' ');
}

/**
 * How often a fault cost the whole file, as the protocol has no way to go on. blueimp's handler cannot take a chunk twice,
 * and only the reply to FilePond's last chunk says that the file was put together.
 */
function restartsIn({ variant, size, chunkBytes }: Trial, passages: Passage[]): number {
  const unheard = passages.filter(({ fault, status, length }) => fault && status && length);
  if (variant === 'blueimp') return unheard.length;
  return variant === 'filepond' ? unheard.filter(({ length }) => length === size % chunkBytes).length : 0;
}

/** It may fail only by running out of retries, with an error that one of its faults explains. */
function expectCause(
  trial: Trial,
  { state, error }: Transfer,
  passages: Passage[],
  unprovoked: number,
  story: string,
): void {
  const causes = passages.flatMap(({ fault }) => {
    if (!fault) return [];
    if (fault.kind === 'answer') return `http ${fault.status}`;
    return fault.kind === 'cut' || fault.kind === 'lose-reply' ? 'network' : 'timeout';
  });
  causes.push(...Array(unprovoked).fill('timeout'));
  expect(state, story).to.equal('failed');
  if (restartsIn(trial, passages)) causes.push('protocol 200');
  expect(causes, `${error.message} ${story}`).to.include([error.code, error.status].join(' ').trim());
  expect(causes.length, story).to.be.above(1);
}

/** Beyond the file, only the chunks that the faults struck may be sent. A timeout also ends those beside them. */
function expectBoundedCost(trial: Trial, passages: Passage[], unprovoked: number, story: string): void {
  const { variant, size, chunkBytes, parallel = variant === 'azure' ? 4 : 1 } = trial;
  const fileBytes = size * (1 + restartsIn(trial, passages));
  const struck = passages.filter(({ fault }) => fault);
  const besideBytes = variant === 's3' ? PART_BYTES : (parallel - 1) * chunkBytes;
  const alongside = (passages.filter(isSilenced).length + unprovoked) * besideBytes;
  // In two formats the last chunk takes the rest, and so is up to twice as large.
  const allowed =
    fileBytes + bodyBytes(struck) + alongside + unprovoked * 2 * chunkBytes + passages.length * FRAMING_BYTES;
  expect(bodyBytes(passages), story).to.be.at.most(allowed);
}

describe('through a proxy that cuts, stalls, loses replies and answers 5xx, while scripts fail to load', function () {
  // An upload that hangs ends here.
  this.timeout(120_000);
  const content = randomFile('content.bin', 3 * PART_BYTES);
  let totalFaults = 0;

  for (const [protocol, trials] of Object.entries(TRIALS)) {
    it(`every ${protocol} upload is stored whole, or fails with its cause`, async () => {
      const server = await createUploadServer();
      const current = { page: window, mount, exchanges: recordExchanges() };
      const outdated = await openOutdatedStage(server, trials, content);
      const waiting = trials.entries();
      const results: Awaited<ReturnType<typeof run>>[] = [];
      const work = async () => {
        for (const [index, trial] of waiting)
          results.push(await run(server, index % 4 === 1 ? outdated : current, trial, index, content));
      };
      await Promise.all(Array.from({ length: UPLOADS_AT_ONCE }, work));

      const faults = results.flatMap((result) => result.faults);
      const done = results.filter((result) => result.done && result.retriesInRow <= FAIR_RETRIES).length;
      const mostRetries = Math.max(...results.map((result) => result.retriesInRow));
      const unprovoked = results.reduce((sum, result) => sum + result.unprovoked, 0);
      console.log(
        `${protocol}: ${faults.length} faults, ${unprovoked} other timeouts, ${done} of ${results.length} done, at most ${mostRetries} retries in a row`,
      );
      totalFaults += faults.length;
      expect(faults.length).to.be.at.least(LEAST_FAULTS_EACH);
      expect(faults.map(({ kind }) => kind)).to.include.members(KINDS);
      expect(mostRetries).to.be.above(0);
      expect(done).to.be.at.least(0.8 * trials.length);
      if (trials[0].keyed) {
        const names = (await server.multerNames()).filter((name) => name !== 'first.bin');
        expect(names, 'each file is stored once').to.deep.equal([...new Set(names)]);
      }
    });
  }

  it(`the uploads have met at least ${LEAST_FAULTS} faults`, () => {
    expect(totalFaults).to.be.at.least(LEAST_FAULTS);
  });
});
