import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { withOrientation } from '../../support/page/photos.js';

/** Phones store upright photos on their side, and turning them is work too. */
const ORIENTATIONS = [1, 6, 3, 8];

/** Writes a few JPEGs of 4000 by 3000 pixels. Grain makes them as heavy to decode as a camera's. */
export async function writePhotos(page: Page, directory: string): Promise<string[]> {
  const dataUrl = await page.evaluate(() => {
    const grain = new OffscreenCanvas(120, 120);
    const noise = crypto.getRandomValues(new Uint8ClampedArray(120 * 120 * 4));
    grain.getContext('2d')!.putImageData(new ImageData(noise, 120), 0, 0);
    const canvas = Object.assign(document.createElement('canvas'), { width: 4000, height: 3000 });
    const context = canvas.getContext('2d')!;
    const colours = context.createLinearGradient(0, 0, 4000, 3000);
    ['navy', 'orange', 'teal'].forEach((colour, index) => colours.addColorStop(index / 2, colour));
    context.fillStyle = colours;
    context.fillRect(0, 0, 4000, 3000);
    context.globalAlpha = 0.2;
    context.fillStyle = context.createPattern(grain, 'repeat')!;
    context.fillRect(0, 0, 4000, 3000);
    return canvas.toDataURL('image/jpeg', 0.92);
  });
  const jpeg = new Blob([Buffer.from(dataUrl.split(',')[1]!, 'base64')]);
  return Promise.all(
    ORIENTATIONS.map(async (orientation) => {
      const path = join(directory, `${orientation}.jpg`);
      await writeFile(path, Buffer.from(await withOrientation(jpeg, orientation).arrayBuffer()));
      return path;
    }),
  );
}
