/** Gives a JPEG an EXIF block that holds only an orientation. 6 means "turn a quarter clockwise to view". */
export function withOrientation(jpeg: Blob, orientation: number): Blob {
  const tiff = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8, 0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];
  const segment = [0xff, 0xe1, 0, tiff.length + 8, ...new TextEncoder().encode('Exif\0\0'), ...tiff];
  return new Blob([jpeg.slice(0, 2), new Uint8Array(segment), jpeg.slice(2)]);
}

/** A JPEG whose stored pixels are red on the left and blue on the right. */
export async function twoColourPhoto(name = 'photo.jpg', { width = 1200, height = 900, orientation = 1 } = {}) {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d')!;
  context.fillStyle = 'red';
  context.fillRect(0, 0, width, height);
  context.fillStyle = 'blue';
  context.fillRect(width / 2, 0, width, height);
  const jpeg = await canvas.convertToBlob({ type: 'image/jpeg' });
  // In one piece, as a file on disk is: Firefox cannot decode a Blob that is put together from slices.
  return new File([await withOrientation(jpeg, orientation).arrayBuffer()], name, { type: 'image/jpeg' });
}

/** Gives a PNG or a WebP that a canvas made an EXIF chunk that holds only an orientation. */
export async function withOrientationChunk(
  file: File,
  orientation: number,
  [width, height] = [400, 200],
): Promise<File> {
  const text = (content: string) => [...new TextEncoder().encode(content)];
  const little = (value: number, length = 4) => Array.from({ length }, (_, index) => (value >>> (8 * index)) & 255);
  const tiff = [...new Uint8Array(await withOrientation(new Blob(), orientation).slice(10).arrayBuffer())];
  const bytes = [...new Uint8Array(await file.arrayBuffer())];
  if (bytes[0] === 0x89) {
    let crc = -1;
    for (const byte of [...text('eXIf'), ...tiff]) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    bytes.splice(33, 0, 0, 0, 0, tiff.length, ...text('eXIf'), ...tiff, ...little(~crc).reverse());
  } else {
    const extended = [...text('VP8X'), ...little(10), ...little(0), ...little(width - 1, 3), ...little(height - 1, 3)];
    if (bytes[15] !== extended[3]) bytes.splice(12, 0, ...extended);
    bytes[20]! |= 0x08;
    bytes.push(...text('EXIF'), ...little(tiff.length), ...tiff);
    bytes.splice(4, 4, ...little(bytes.length - 8));
  }
  return new File([new Uint8Array(bytes)], file.name, file);
}
