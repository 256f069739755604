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
