import { expect } from 'chai';
import {
  bodyBytes,
  clearRecords,
  createProxiedServer,
  digestOf,
  openTab,
  storeRecords,
  untilStates,
} from '../support/page/index.js';

// People have records like these in their browsers. Every release must pass with the fixture as it is.
const FIXTURE = '/test/fixtures/resume-records-1.json';
const FIXTURE_ORIGIN = 'https://uploads.example';
const KINDS = ['plupload', 'dropzone', 'resumable', 'flow', 'content-range', 'tus', 's3'] as const;
const FRAMING_BYTES = 10_000;

async function send(method: string, url: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(url, { method, ...init });
  expect(response.status, `${method} ${url}`).to.be.below(400);
  return response;
}

/** Gives the server the first chunk as the record's release did, and puts the ids that it issues into the record. */
async function sendFirstChunk(kind: (typeof KINDS)[number], endpoint: string, record, chunk: Blob): Promise<void> {
  const { name, size, checkpoint } = record;
  if (kind === 'tus') {
    const headers = { 'Tus-Resumable': '1.0.0', 'Content-Type': 'application/offset+octet-stream' };
    const created = await send('POST', endpoint, { headers: { 'Tus-Resumable': '1.0.0', 'Upload-Length': size } });
    checkpoint.url = created.headers.get('Location');
    await send('PATCH', checkpoint.url, { headers: { ...headers, 'Upload-Offset': '0' }, body: chunk });
  } else if (kind === 's3') {
    const created = await send('POST', `${endpoint}/multipart`, { body: JSON.stringify({ filename: name }) });
    const { key, uploadId } = Object.assign(checkpoint.target, await created.json());
    const signed = await send('GET', `${endpoint}/multipart/${uploadId}/1?key=${key}`);
    await send('PUT', (await signed.json()).url, { body: chunk });
  } else if (kind === 'content-range') {
    const headers = {
      'Content-Range': `bytes 0-${chunk.size - 1}/${size}`,
      'Content-Disposition': `attachment; filename=${name}`,
    };
    // A 308 without a Location is not followed.
    await send('PUT', endpoint, { headers, body: chunk });
  } else {
    const body = new FormData();
    for (const [field, value] of Object.entries(chunkFields(kind, record))) body.append(field, String(value));
    body.append('file', chunk, name);
    await send('POST', endpoint, { body });
  }
}

function chunkFields(kind: string, { name, size, checkpoint: { id } }): object {
  if (kind === 'plupload') return { name, chunk: 0, chunks: 3 };
  if (kind === 'dropzone') {
    const dzuuid = 'd82c54f6-daeb-4e10-8897-61a6bef1049b';
    return { dzuuid, dzchunkindex: 0, dztotalchunkcount: 3, dztotalfilesize: size };
  }
  const fields = { Identifier: `${size}-${id}`, ChunkNumber: 1, TotalChunks: 2, TotalSize: size, Filename: name };
  return Object.fromEntries(Object.entries(fields).map(([field, value]) => [kind + field, value]));
}

describe('a resume record of format 1', () => {
  beforeEach(clearRecords);

  for (const kind of KINDS) {
    it(`opens and resumes on ${kind}`, async () => {
      const { server, proxy, attributes } = await createProxiedServer(kind);
      const text = await (await fetch(FIXTURE)).text();
      const record = JSON.parse(text.replaceAll(FIXTURE_ORIGIN, proxy.origin))[kind];
      const file = new File([new Uint8Array(record.size).map((_, index) => index % 251)], record.name);
      await sendFirstChunk(kind, attributes.endpoint, record, file.slice(0, record.stored));
      await storeRecords([record]);
      const earlier = (await proxy.passages()).length;

      const anHourLater = record.addedAt + 3_600_000;
      const tab = await openTab(attributes, ({ Date }) => (Date.now = () => anHourLater));
      await untilStates(tab.element, 'paused');
      expect(tab.element.uploads[0].progress).to.include({ confirmed: record.stored, total: record.size });
      const [upload] = tab.add(file);
      await untilStates(tab.element, 'done');

      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
      const leftBytes = record.size - record.stored;
      expect(bodyBytes((await proxy.passages()).slice(earlier))).to.be.within(leftBytes, leftBytes + FRAMING_BYTES);
    });
  }
});
