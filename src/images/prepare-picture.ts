import { accepts } from '../intake/accept.js';
import { typeByExtension } from '../intake/file-types.js';
import { pictureStrings } from '../locales/english/pictures.js';
import { addEnglish } from '../locales/translator.js';
import { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { crops } from './crop-frame.js';
import { isDrawing, withDecodable } from './decodable.js';
import { loadStripping } from './metadata/load.js';
import { noHeavierThan } from './no-heavier.js';
import { isHuge, probePicture, type PictureFacts, type PictureFormat } from './probe.js';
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
  upload.notice = undefined;
  if (!(least ?? box ?? options.crop ?? imageType ?? imageQuality !== undefined)) return file;

  const facts = await probePicture(file);
  if (!facts && !isNamedAsPicture(file)) return file;
  /** The row says so if a setting could not be applied. */
  const unchanged = (missed: unknown): File => {
    if (missed || (options.crop && !crop)) upload.notice = 'pictureUnchanged';
    return file;
  };
  // A drawing has no size in pixels.
  if (!facts && isDrawing(file)) return unchanged(imageType);

  const format = imageType ?? (facts ? WRITTEN_AS[facts.format] : 'jpeg');
  const converts = Boolean(imageType && imageType !== facts?.format);
  const recompress = imageQuality !== undefined && format !== 'png' && format === facts?.format;
  const always = converts || (recompress && !box);
  // Drawing keeps only the first frame, so that takes an explicit wish.
  const mayDraw = !facts?.animated || Boolean(crop) || converts;
  const fits = !box || (facts?.width && Math.max(facts.width, facts.height!) <= Math.min(...box));
  if (!least && fits && !always && !crop) return unchanged(false);

  const type = mayDraw ? `image/${format}` : undefined;
  const draw = (quality: number): Promise<Redrawn | undefined> =>
    withDecodable(file, options.decodeImage, (source) =>
      redrawInTurn({ ...source, box, crop, always, type, quality }, () => upload.state !== 'cancelled'),
    );
  const quality = imageQuality ?? QUALITY;
  const result = facts && isHuge(facts) ? undefined : await draw(quality);
  if (least) checkSize(result, least);
  if (!result?.blob)
    return unchanged(!result ? !fits || always || crop : box && (result.width > box[0] || result.height > box[1]));

  let made = new File([result.blob], nameFor(file.name, result.blob.type), {
    type: result.blob.type,
    lastModified: file.lastModified,
  });
  if (recompress && !box && !crop) return made.size < file.size ? made : unchanged(false);
  if (facts && isLossy(facts) && !converts) {
    const keepsFormat = made.type === `image/${facts.format}`;
    made = await noHeavierThan(file.size, made, { quality, keepsFormat, draw });
    if (made.size > file.size && keepsFormat && !crop) return unchanged(true);
  }
  return made;
}

function isLossy({ format, lossless }: PictureFacts): boolean {
  return /jpeg|webp|avif|heic/.test(format) && !lossless;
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

/** Applies `stripMetadata`, to whatever is a picture or a video by its content or its name. */
export async function cleanPicture(file: File): Promise<File> {
  return (await loadStripping()).withoutMetadata(file);
}
