import { isBlob } from '../platform/class-of.js';
import { configError, evaluate } from '../transfer/errors.js';
import type { TransferOptions } from '../transfer/transport.js';
import { upright, type Decodable } from './upright.js';
import { redrawInTurn } from './worker-pool.js';

export type ImageDecoder = TransferOptions['decodeImage'];

/** A decoded photo takes some 20 MB as a PNG, so only the latest are remembered. */
const MOST_REMEMBERED_BYTES = 200e6;

interface DecoderState {
  /** It gets one file at a time, since it may need several times a photo's pixels. */
  turn: Promise<unknown>;
  answers: WeakMap<File, Promise<Blob | undefined>>;
  /** Oldest first. */
  remembered: { file: WeakRef<File>; bytes: number }[];
}

const decoders = new WeakMap<NonNullable<ImageDecoder>, DecoderState>();

export function isDrawing({ name, type }: File): boolean {
  return /svg/.test(type) || /\.svgz?$/i.test(name);
}

/** Does some work on a picture. If that gives nothing because the browser cannot decode it, the application's decoder is asked. */
export async function withDecodable<Result>(
  file: File,
  decodeImage: ImageDecoder,
  work: (source: Decodable) => Promise<Result | undefined>,
): Promise<Result | undefined> {
  const result = await work(await upright(file));
  if (result || !decodeImage || isDrawing(file)) return result;
  const decoded = await decodeOnce(file, decodeImage);
  return decoded && work(await upright(decoded));
}

/** The thumbnail, the editor and the scaling share one answer. After a failure, the next of them asks again. */
function decodeOnce(file: File, decodeImage: NonNullable<ImageDecoder>): Promise<Blob | undefined> {
  const state: DecoderState = decoders.get(decodeImage) ?? {
    turn: Promise.resolve(),
    answers: new WeakMap(),
    remembered: [],
  };
  decoders.set(decodeImage, state);
  const { answers, remembered } = state;
  if (answers.has(file)) return answers.get(file)!;
  const answer = state.turn.then(() => decode(file, decodeImage));
  answers.set(file, answer);
  state.turn = answer.then(
    (blob) => {
      if (blob) remembered.push({ file: new WeakRef(file), bytes: blob.size });
      while (remembered.length > 1 && remembered.reduce((sum, { bytes }) => sum + bytes, 0) > MOST_REMEMBERED_BYTES) {
        const oldest = remembered.shift()!.file.deref();
        if (oldest) answers.delete(oldest);
      }
    },
    () => answers.delete(file),
  );
  return answer;
}

async function decode(file: File, decodeImage: ImageDecoder): Promise<Blob | undefined> {
  const answer = await evaluate<unknown, [File]>('decodeImage', decodeImage, file);
  if (!answer || isBlob(answer)) return (answer as Blob | null) || undefined;
  if (Object.prototype.toString.call(answer) !== '[object ImageBitmap]') {
    throw configError('"decodeImage" must return a Blob, an ImageBitmap or nothing.');
  }
  // A bitmap's pixels would stay in memory for as long as its row, and the browser can put a Blob on the disk.
  const bitmap = answer as ImageBitmap;
  const redrawn = await redrawInTurn({ file: bitmap, type: 'image/png', always: true }, () => true);
  bitmap.close();
  return redrawn?.blob;
}
