import { loadStripping } from './metadata/load.js';
import type { Redrawn } from './redraw.js';

/** Shares of the quality that was asked for. Each try decodes the picture again, so the steps grow. */
const STEPS = [0.9, 0.8, 0.65, 0.45, 0.25, 0.1];
/** A JPEG cannot match a HEIC or AVIF without looking much worse, so a new format goes no lower than this. */
const LEAST_SHARE_IN_NEW_FORMAT = 0.65;

interface Encoding {
  quality: number;
  keepsFormat: boolean;
  draw: (quality: number) => Promise<Redrawn | undefined>;
}

/** Lowers the quality until a redrawn picture has at most so many bytes. Gives the last try if none has. */
export async function noHeavierThan(
  bytes: number,
  first: File,
  { quality, keepsFormat, draw }: Encoding,
): Promise<File> {
  if (first.size <= bytes || first.type === 'image/png') return first;
  const { withoutMetadata } = await loadStripping();
  // Browsers add an sRGB profile, which says nothing new and can outweigh a small picture.
  const lighten = (blob: Blob): Promise<File> =>
    withoutMetadata(new File([blob], first.name, first), { keepsProfile: false });
  let made = await lighten(first);
  for (const share of STEPS.filter((step) => keepsFormat || step >= LEAST_SHARE_IN_NEW_FORMAT)) {
    const blob = made.size > bytes && (await draw(quality * share))?.blob;
    if (!blob) break;
    made = await lighten(blob);
  }
  return made;
}
