import { randomId } from '../platform/random-id.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { TransferResponse } from '../transfer/response.js';
import type { Transport } from '../transfer/transport.js';
import { refuseCompression } from './http/encoded-request.js';
import type { ProtocolRequest } from './http/request.js';
import { sendRequest } from './http/send-request.js';
import { absoluteUrl, type Query } from './http/url.js';
import { lostUploadError } from './replies/protocol-error.js';
import { replyError } from './replies/reply-error.js';
import { xmlTexts } from './replies/server-message.js';
import { withFreshStart } from './resumable/fresh-start.js';
import { sendInParallel } from './resumable/parallel.js';
import { withSessionUrl } from './resumable/session-url.js';

const BLOCK_BYTES = 8 * 2 ** 20;
const MOST_BLOCKS = 50_000;
const MOST_WHOLE_BYTES = 5000 * 2 ** 20;

interface Checkpoint {
  /** The blob's URL without its signature. */
  place: string;
  /** Random, so that the blocks of another file for the same blob are never taken for this one's. */
  id: string;
  blockBytes: number;
  /** The numbers of the blocks that the service has, from 0. */
  blocks: number[];
}

type AzureAttempt = RunningAttempt<Checkpoint>;

/** Azure Blob Storage through a SAS URL: one request for a file of up to one block, and blocks side by side above that. */
export const azure: Transport<Checkpoint> = {
  send: withFreshStart((attempt: AzureAttempt) => {
    refuseCompression(attempt, 'azure');
    return withSessionUrl(attempt, async (url) => {
      const { options, upload, body } = attempt;
      const { origin, pathname } = absoluteUrl(url);
      const place = origin + pathname;
      const blockBytes = Math.max(options.chunkSize ?? BLOCK_BYTES, Math.ceil(body.size / MOST_BLOCKS));
      const type = { 'x-ms-blob-content-type': upload.type };
      if (attempt.checkpoint?.place !== place) attempt.save(undefined);
      const sendWhole = async (): Promise<TransferResponse> => {
        const headers = { 'x-ms-blob-type': 'BlockBlob', ...type };
        return { ...(await put(attempt, { url, headers, body, bytes: body.size })), reference: place };
      };
      if (!attempt.checkpoint && body.size <= blockBytes) return sendWhole();
      const checkpoint = attempt.checkpoint
        ? await catchUp(attempt, url, attempt.checkpoint)
        : { place, id: randomId(), blockBytes, blocks: [] };
      let ids;
      try {
        ids = await sendBlocks(attempt, url, checkpoint);
      } catch (error) {
        // The blob has another tool's blocks, whose ids are of another length. Only a write of the whole blob clears them.
        const isBlocked = (error as TransferError).response?.text?.includes('InvalidBlobOrBlock');
        if (!isBlocked || body.size > MOST_WHOLE_BYTES) throw error;
        attempt.save(undefined);
        attempt.rewind();
        return sendWhole();
      }
      const list = ids.map((id) => `<Latest>${id}</Latest>`).join('');
      const response = await put(attempt, {
        url,
        query: [['comp', 'blocklist']],
        headers: { 'Content-Type': 'application/xml', ...type },
        body: `<?xml version="1.0" encoding="utf-8"?><BlockList>${list}</BlockList>`,
      });
      return { ...response, reference: place };
    });
  }),
};

/** All ids of a blob must be of one length. */
function blockIds({ body }: AzureAttempt, { id, blockBytes }: Checkpoint): string[] {
  return Array.from({ length: Math.ceil(body.size / blockBytes) }, (_, block) =>
    btoa(id + String(block).padStart(7, '0')),
  );
}

function put(attempt: AzureAttempt, request: Omit<ProtocolRequest, 'method'>): Promise<TransferResponse> {
  return sendRequest(attempt, {
    ...request,
    method: 'PUT',
    foreign: true,
    encoding: { checksum: attempt.options.checksum && 'md5' },
    check(response) {
      if (response.status === 201) return true;
      if (!response.text?.includes('InvalidBlockList')) throw replyError(response);
      attempt.save(undefined);
      throw lostUploadError(response);
    },
  });
}

/** Takes the service's word for which blocks it has, and the checkpoint's where the SAS does not allow reading. */
async function catchUp(attempt: AzureAttempt, url: string, checkpoint: Checkpoint): Promise<Checkpoint> {
  const { status, text = '' } = await sendRequest(attempt, {
    method: 'GET',
    url,
    query: [
      ['comp', 'blocklist'],
      ['blocklisttype', 'all'],
    ],
    foreign: true,
    check: ({ status }) => status === 403 || status === 404 || undefined,
  });
  if (status === 403) return checkpoint;
  const listed = new Set(xmlTexts(text, 'Name'));
  return { ...checkpoint, blocks: blockIds(attempt, checkpoint).flatMap((id, block) => (listed.has(id) ? block : [])) };
}

/** Sends the missing blocks, and resolves with the ids of all. */
async function sendBlocks(attempt: AzureAttempt, url: string, checkpoint: Checkpoint): Promise<string[]> {
  const { blocks, blockBytes } = checkpoint;
  const ids = blockIds(attempt, checkpoint);
  const stored = new Set(blocks);
  const missing = [...ids.keys()].filter((block) => !stored.has(block)).values();
  attempt.confirm(
    blocks.reduce((bytes, block) => bytes + Math.min(blockBytes, attempt.body.size - block * blockBytes), 0),
  );
  attempt.save(checkpoint);
  await sendInParallel(attempt, { most: attempt.options.parallelChunks ?? Infinity }, async () => {
    const block = missing.next().value;
    if (block === undefined) return;
    const body = await attempt.read(block * blockBytes, blockBytes);
    const query: Query = [
      ['comp', 'block'],
      ['blockid', ids[block]!],
    ];
    return async () => {
      await put(attempt, { url, query, body, bytes: body.size });
      blocks.push(block);
      attempt.save(checkpoint);
    };
  });
  return ids;
}
