import { accepts } from '../intake/accept.js';
import { typeByExtension } from '../intake/file-types.js';
import { pictureStrings } from '../locales/english/pictures.js';
import { addEnglish } from '../locales/translator.js';
import { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { crops } from './crop-frame.js';
import { withoutMetadata } from './metadata/strip.js';
import { isHuge, probePicture, type PictureFormat } from './probe.js';
import type { Redrawn } from './redraw.js';
import { redrawInTurn } from './worker-pool.js';

addEnglish(pictureStrings);

const QUALITY = 0.85;
/** What each format is written as, unless `imageType` says. Those that may be transparent stay so. */
const WRITTEN_AS: Record<PictureFormat, string> = {
  jpeg: 'jpeg',
  png: 'png',
  webp: 'webp',
  gif: 'png',
  bmp: 'png',
  avif: 'webp',
  heic: 'jpeg',
  tiff: 'png',
};

/** `2048` or `1920x1080` as a width and a height. */
function boxOf(size: string | number | undefined): [number, number] | undefined {
  const [width, height = width] = String(size ?? '')
    .split('x')
    .map(Number);
  return width ? [width, height!] : undefined;
}

function isNamedAsPicture({ name, type }: File): boolean {
  return accepts('image/*', name, type);
}

/** Applies `imageMin`, `crop`, `imageMax`, `imageType` and `imageQuality`. Other files come back as they are. */
export async function preparePicture(file: File, upload: ManagedTransfer, options: ResolvedOptions): Promise<File> {
  const { imageType, imageQuality } = options;
  const least = boxOf(options.imageMin);
  const box = boxOf(options.imageMax);
  if (options.crop) await upload.owner.element?.loadCropping();
  const crop = await crops.get(upload);
  if (!(least ?? box ?? crop ?? imageType ?? imageQuality !== undefined)) return file;

  const facts = await probePicture(file);
  const format = imageType ?? (facts && WRITTEN_AS[facts.format]);
  const recompress = imageQuality !== undefined && format !== 'png' && format === facts?.format;
  const always = imageType && imageType !== facts?.format ? true : recompress && !box;
  // Drawing keeps only the first frame, so that takes an explicit wish.
  const mayDraw = !facts?.animated || Boolean(crop ?? (imageType && imageType !== facts.format));
  const fits = facts?.width && (!box || Math.max(facts.width, facts.height!) <= Math.min(...box));
  if (!least && (!mayDraw || (fits && !always && !crop))) return file;

  const job = {
    file,
    box,
    crop,
    always,
    type: mayDraw ? `image/${format}` : undefined,
    quality: imageQuality ?? QUALITY,
  };
  const result = facts && !isHuge(facts) ? await redrawInTurn(job, () => upload.state !== 'cancelled') : undefined;
  // A drawing has no size in pixels.
  if (least && (facts ?? (isNamedAsPicture(file) && !/svg/.test(file.type)))) checkSize(result, least);
  const { blob } = result ?? {};
  if (!blob || (recompress && !box && !crop && blob.size >= file.size)) return file;
  return new File([blob], nameFor(file.name, blob.type), { type: blob.type, lastModified: file.lastModified });
}

function checkSize(size: Redrawn | undefined, [width, height]: [number, number]): void {
  if (!size) throw new TransferError('type', 'errorImage');
  if (size.width >= width && size.height >= height) return;
  throw new TransferError('too-small', 'errorImageSmall', { values: { detail: `${width} × ${height}` } });
}

/** The extension follows the type that was really made: a browser that cannot write one gives PNG. */
function nameFor(name: string, type: string): string {
  const [, stem, extension = ''] = /^(.+?)(\.\w{1,5})?$/s.exec(name)!;
  if (typeByExtension.get(extension.toLowerCase()) === type) return name;
  return `${stem}.${type.slice('image/'.length).replace('jpeg', 'jpg')}`;
}

/** Applies `stripMetadata`, to whatever is a picture by its content or its name. */
export async function cleanPicture(file: File): Promise<File> {
  const facts = await probePicture(file);
  return (facts ?? isNamedAsPicture(file)) ? withoutMetadata(file, facts?.format) : file;
}
