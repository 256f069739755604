import createLibheif from 'libheif-js/libheif-wasm/libheif-bundle.mjs';

const loading = createLibheif();

async function decode(file) {
  const { HeifDecoder } = await loading;
  const images = new HeifDecoder().decode(await file.arrayBuffer());
  const image = images.find((one) => one.is_primary()) ?? images[0];
  if (!image) return null;
  // libheif has turned the picture upright.
  const pixels = new ImageData(image.get_width(), image.get_height());
  const decoded = await new Promise((resolve) => image.display(pixels, resolve));
  return decoded && createImageBitmap(pixels);
}

self.onmessage = async ({ data: file }) => {
  const bitmap = await decode(file).catch(() => null);
  self.postMessage(bitmap, { transfer: bitmap ? [bitmap] : [] });
};
