import { expect } from 'chai';
import {
  createQueue,
  createUploadServer,
  digestOf,
  eventually,
  MEGABYTE,
  mount,
  openProxy,
  producerOf,
  randomFile,
  replaceMethod,
  textFile,
  untilStates,
  attributesFor,
  VARIANTS,
  type Variant,
} from '../support/page/index.js';

const PART_BYTES = 5 * 2 ** 20;
const CONTENT = 'a'.repeat(MEGABYTE);
/** The published digests of a million times "a". */
const DIGESTS = {
  'sha-256': 'cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0',
  'sha-1': '34aa973cd4c4daa4f61eeb2bdbad27316534016f',
  md5: '7707d6ae4e027c70eea2a935c2296f21',
};

type Server = Awaited<ReturnType<typeof createUploadServer>>;

/** The requests that carry bytes of a file. */
async function bodiesAt(server: Server) {
  return (await server.requests()).filter(
    ({ headers, url }) => Number(headers['content-length']) && !url.startsWith('/s3'),
  );
}

/** The header that must carry a digest, and how its value begins. */
function digestHeader(variant: Variant, algorithm: string): [string, string] {
  const short = algorithm.replace('-', '');
  if (variant === 'tus') return ['upload-checksum', `${short} `];
  if (algorithm === 'md5') return ['content-md5', ''];
  if (variant === 's3') return [`x-amz-checksum-${short}`, ''];
  return ['content-digest', algorithm === 'sha-1' ? 'sha=:' : 'sha-256=:'];
}

// This comes first, since a module stays loaded.
describe('the hashing library', () => {
  it('is fetched only once a checksum is asked for', async () => {
    performance.setResourceTimingBufferSize(10_000);
    const fetched = () => performance.getEntriesByType('resource').some(({ name }) => name.includes('hash-wasm'));
    const server = await createUploadServer();
    for (const variant of ['form', 'tus'] as const) {
      const queue = createQueue(server.attributes(variant), { compress: variant === 'form' ? 'gzip' : undefined });
      await queue.add({ name: 'a.txt', body: producerOf(randomFile()).body }).finished;
    }
    expect(fetched()).to.equal(false);
    await createQueue(server.attributes('form'), { checksum: 'md5' }).addFiles([randomFile()])[0].finished;
    expect(fetched()).to.equal(true);
  });
});

for (const variant of VARIANTS) {
  describe(`checksums by ${variant}`, () => {
    it('are sent in each algorithm, and the whole file’s is on the upload', async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'chunk-size': '400 kB', retries: 0 });
      for (const [algorithm, digest] of Object.entries(DIGESTS)) {
        const earlier = (await bodiesAt(server)).length;
        element.setAttribute('checksum', algorithm);
        const [upload] = element.addFiles([new File([CONTENT], `${algorithm}.txt`)]);
        await upload.finished;
        expect(upload.checksum).to.equal(digest);
        expect((await server.stored(upload)).sha256).to.equal(DIGESTS['sha-256']);

        // A presigned POST has its digest in a field.
        if (variant === 's3-post') continue;
        const [name, prefix] = digestHeader(variant, algorithm);
        const values = (await bodiesAt(server)).slice(earlier).map(({ headers }) => headers[name]);
        expect(values).not.to.have.length(0);
        for (const value of values) expect(value, name).to.match(new RegExp(`^${prefix}[\\w+/]{22,}=+:?$`));
      }
    });

    async function sendDamaged(times: number, checksum: string) {
      const server = await createUploadServer();
      const rule = { fault: { kind: 'flip', at: 0.6 }, leastBytes: 10_000, times } as const;
      const proxy = await openProxy(server.origin, { rules: [rule] });
      const queue = createQueue({ ...attributesFor(variant, proxy.origin), checksum, chunkSize: 20_000, retries: 2 });
      const file = randomFile('sample.bin', 60_000);
      const [upload] = queue.addFiles([file]);
      await upload.finished.catch(() => {});
      const damaged = (await proxy.passages()).filter(({ fault }) => fault).length;
      return { server, file, upload, damaged };
    }

    it('have a body with a flipped byte sent again', async () => {
      const { server, file, upload, damaged } = await sendDamaged(1, 'sha-256');
      expect([upload.state, damaged]).to.deep.equal(['done', 1]);
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
    });

    it('fail as checksum when every try is damaged', async () => {
      const { server, upload, damaged } = await sendDamaged(99, 'md5');
      expect([upload.error?.code, damaged]).to.deep.equal(['checksum', 3]);
      expect(await server.names()).to.deep.equal([]);
    });
  });
}

describe('a flipped byte', () => {
  async function send(options: object, at: number) {
    const server = await createUploadServer();
    const proxy = await openProxy(server.origin, { rules: [{ fault: { kind: 'flip', at } }] });
    const file = textFile('notes.txt', 60_000);
    const [upload] = createQueue(attributesFor('form', proxy.origin), options).addFiles([file]);
    await upload.finished;
    await proxy.untilFaults();
    return (await server.stored(upload)).sha256 === (await digestOf(file)).sha256;
  }

  it('is stored unnoticed without a checksum', async () => {
    expect(await send({}, 0.5)).to.equal(false);
  });

  it('is noticed in a form’s framing, and in a compressed body', async () => {
    expect(await send({ checksum: 'sha-1' }, 0)).to.equal(true);
    expect(await send({ checksum: 'sha-1', compress: 'gzip' }, 0.5)).to.equal(true);
  });
});

describe('hashing', () => {
  it('overlaps sending: the next chunk is read while one is on its way, and the first waits for no other', async () => {
    const server = await createUploadServer();
    await server.intercept({ method: 'PUT', hold: true });
    // The whole file's digest is read in pieces of a mebibyte, which are held back here.
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const chunksRead = [];
    replaceMethod(
      Blob.prototype,
      'arrayBuffer',
      (original) =>
        async function () {
          if (this.size === 2 ** 20) await released;
          if (this.size === MEGABYTE) chunksRead.push(this);
          return original.call(this);
        },
    );
    const file = randomFile('large.bin', 4 * MEGABYTE);
    const queue = createQueue(server.attributes('content-range'), { checksum: 'sha-256', chunkSize: MEGABYTE });
    const [upload] = queue.addFiles([file]);
    await eventually(async () => expect((await server.requests('PUT'))[0].held).to.equal(true));
    await eventually(() => expect(chunksRead).to.have.length(2));
    expect(upload.checksum).to.equal(null);

    release();
    await server.release();
    await upload.finished;
    expect(upload.checksum).to.equal((await digestOf(file)).sha256);
  });

  it('shows as preparing, and can be cancelled', async () => {
    const server = await createUploadServer();
    const queue = createQueue(server.attributes('raw'), { checksum: 'sha-256' });
    const block = randomFile('', MEGABYTE);
    const [upload] = queue.addFiles([new File(Array(2000).fill(block), 'large.bin')]);
    await eventually(() => expect(upload.prepared).to.be.above(0));
    expect(upload.state).to.equal('preparing');
    upload.cancel();
    await queue.addFiles([randomFile()])[0].finished;
    expect(await server.requests()).to.have.length(1);
    expect(upload.checksum).to.equal(null);
  });
});

describe('alreadyUploaded', () => {
  for (const variant of ['form', 'tus'] as const) {
    it(`skips the files and streams that it knows, and sends the others by ${variant}`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), checksum: 'md5' });
      element.alreadyUploaded = async (checksum) => checksum === DIGESTS.md5 && { id: 'known' };
      const known = new File([CONTENT], 'known.txt');
      const [file, other] = element.addFiles([known, randomFile('new.bin')]);
      const stream = element.add({ name: 'made.txt', body: producerOf(known, 100_000).body });
      await untilStates(element, 'done', 'done', 'done');

      for (const { response, progress } of [file, stream]) {
        expect(response).to.deep.include({ skipped: true, body: { id: 'known' } });
        expect(progress).to.include({ total: MEGABYTE, percent: 100 });
      }
      expect(other.response.skipped).to.equal(undefined);
      expect(await server.names()).to.deep.equal(['new.bin']);
    });
  }

  const faults = {
    'without checksum': [{ alreadyUploaded: () => true }, '"alreadyUploaded" needs "checksum"'],
    'when it throws': [{ checksum: 'md5', alreadyUploaded: () => Promise.reject(new Error('No index.')) }, 'No index.'],
  };
  for (const [when, [options, message]] of Object.entries(faults)) {
    it(`is a config error ${when}`, async () => {
      const queue = createQueue({ endpoint: '/unused' }, options);
      const [upload] = queue.addFiles([randomFile()]);
      await untilStates(queue, 'failed');
      expect(upload.error.code).to.equal('config');
      expect(upload.error.message).to.include(message);
    });
  }
});

describe('a tus server', () => {
  for (const [listed, sent] of [
    ['crc32,sha1', 'sha1'],
    ['', undefined],
  ]) {
    it(`that lists "${listed}" gets ${sent ?? 'no digest'}, and the upload keeps the checksum asked for`, async () => {
      const server = await createUploadServer();
      await server.intercept({ method: 'OPTIONS', rewrite: { 'tus-checksum-algorithm': ['.*', listed] } });
      const [upload] = createQueue(server.attributes('tus'), { checksum: 'md5' }).addFiles([new File([CONTENT], 'a')]);
      await upload.finished;
      expect((await server.requests('PATCH'))[0].headers['upload-checksum']?.split(' ')[0]).to.equal(sent);
      expect(upload.checksum).to.equal(DIGESTS.md5);
    });
  }
});

describe('S3 parts', () => {
  /** Sends two parts, one of them damaged once. Gives the headers of the tries, and the parts that Complete named. */
  async function send(signsDigests: boolean) {
    const server = await createUploadServer();
    const proxy = await openProxy(server.origin, {
      rules: [{ fault: { kind: 'flip', at: 0.5 }, match: 'PUT.*partNumber=2' }],
    });
    const route = async (path: string, init?: RequestInit) =>
      (await fetch(`${proxy.origin}/s3/multipart/${path}`, init)).json();
    let completed;
    const s3 = {
      ...(!signsDigests && {
        signPart: (_, { uploadId, key, partNumber }) => route(`${uploadId}/${partNumber}?key=${key}`),
      }),
      completeMultipart: (_, { uploadId, key, parts }) =>
        route(`${uploadId}/complete?key=${key}`, {
          method: 'POST',
          body: JSON.stringify({ parts: (completed = parts) }),
        }),
    };
    const file = randomFile('large.bin', PART_BYTES + 1000);
    const queue = createQueue(attributesFor('s3', proxy.origin), { checksum: 'sha-256', chunkSize: PART_BYTES, s3 });
    const [upload] = queue.addFiles([file]);
    await upload.finished;
    expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
    const tries = await server.requests('PUT');
    expect(tries.map(({ status }) => status).sort()).to.deep.equal([200, 200, 400]);
    return { file, tries, completed };
  }

  it('carry signed digests, which Complete repeats', async () => {
    const { file, tries, completed } = await send(true);
    for (const { url } of tries) expect(url).to.match(/SignedHeaders=[^&]*x-amz-checksum-sha256/);
    const hex = (base64: string) =>
      Array.from(atob(base64), (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('');
    const parts = await Promise.all([file.slice(0, PART_BYTES), file.slice(PART_BYTES)].map(digestOf));
    expect(completed.map(({ ChecksumSHA256 }) => hex(ChecksumSHA256))).to.deep.equal(parts.map(({ sha256 }) => sha256));
  });

  it('carry Content-MD5 when the signer ignores the digest', async () => {
    const { tries, completed } = await send(false);
    for (const { headers } of tries)
      expect(Object.keys(headers).filter((name) => /md5|checksum/.test(name))).to.deep.equal(['content-md5']);
    for (const part of completed) expect(part).to.have.all.keys('PartNumber', 'ETag');
  });
});
