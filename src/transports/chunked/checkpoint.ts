import { randomId } from '../../platform/random-id.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { ChunkFormat } from '../../transfer/options/settings.js';
import { absoluteUrl } from '../http/url.js';
import type { MultipartFormat } from './formats.js';

/** How long a cancel that gets no answer holds up the next file of its name. */
const CANCEL_PATIENCE_MS = 10_000;

/** Where a chunked upload stands, by the server's acknowledgements. */
export interface ChunkCheckpoint {
  format: ChunkFormat;
  /** The endpoint without its query, which may hold a token. */
  place: string;
  id: string;
  chunkBytes: number;
  /** The next chunk, and where it starts. */
  index: number;
  offset: number;
  /** Later chunks that were acknowledged before the next one, with `parallelChunks`. */
  ahead?: number[];
  /** The server knows the upload by its name alone, so another file of that name replaces it. */
  byName: boolean;
  /** The name that the server has given the file, where it may choose another. */
  storedAs?: string;
  /** When the last chunk was acknowledged, in milliseconds since 1970. */
  acknowledgedAt?: number;
  /** The server has answered 308, and so can be asked for its offset. */
  tellsOffset?: boolean;
}

export type ChunkAttempt = RunningAttempt<ChunkCheckpoint>;

/** For each name that a server knows an upload by: the transfer that wrote under it last, and that attempt's signal. */
const writers = new Map<string, { id: string; signal: AbortSignal }>();

/** Waits until no other file is writing under this name. Says whether one has since this file last did. */
async function claimName({ upload: { id }, signal }: ChunkAttempt, key: string): Promise<boolean> {
  let last = writers.get(key);
  while (last && last.signal !== signal && !last.signal.aborted) {
    const writing = last.signal;
    await new Promise((resolve) => writing.addEventListener('abort', resolve));
    last = writers.get(key);
  }
  signal.throwIfAborted();
  writers.set(key, { id, signal });
  return last !== undefined && last.id !== id;
}

/** A cancel by name would hit any file of that name, so it is left out once another has begun, and the next waits. */
export async function cancelInTurn(
  { upload: { id, name } }: ChunkAttempt,
  { byName, place }: ChunkCheckpoint,
  cancel: () => Promise<void>,
): Promise<void> {
  if (!byName) return cancel();
  const key = `${place} ${name}`;
  if ((writers.get(key)?.id ?? id) !== id) return;
  const turn = new AbortController();
  const timer = setTimeout(() => turn.abort(), CANCEL_PATIENCE_MS);
  writers.set(key, { id, signal: turn.signal });
  try {
    await cancel();
  } finally {
    clearTimeout(timer);
    turn.abort();
  }
}

/** The checkpoint to go on from: the saved one while it still holds, or else a new one. */
export async function openCheckpoint(
  attempt: ChunkAttempt,
  url: string,
  { byName = false, keepsSize = false, chunkBytes }: Pick<MultipartFormat, 'byName' | 'keepsSize' | 'chunkBytes'>,
): Promise<ChunkCheckpoint> {
  const { options, upload, checkpoint } = attempt;
  const { origin, pathname } = absoluteUrl(url);
  const place = origin + pathname;
  const format = options.chunkFormat;
  const replaced = byName && (await claimName(attempt, `${place} ${upload.name}`));
  // One whose first chunk was refused as too large starts over with smaller ones.
  const fits = checkpoint && (checkpoint.offset || checkpoint.chunkBytes <= chunkBytes);
  if (fits && checkpoint.format === format && checkpoint.place === place && !replaced) return checkpoint;
  const fresh = {
    format,
    place,
    byName,
    id: randomId(),
    // Where chunks must all be of one size, the speed limit of this moment decides it.
    chunkBytes: byName || keepsSize ? chunkBytes : attempt.chunkBytes(chunkBytes),
    index: 0,
    offset: 0,
  };
  attempt.save(fresh);
  attempt.confirm(0);
  return fresh;
}
