// About 15 s at the demo's link speed. Each is well over the few MB that socket buffers take at once.
const SAMPLES = [
  { name: 'Harbour timelapse.mp4', type: 'video/mp4', size: 62_400_000 },
  { name: 'Site survey.zip', type: 'application/zip', size: 41_700_000 },
  { name: 'Annual report.pdf', type: 'application/pdf', size: 12_300_000 },
  { name: 'Interview.wav', type: 'audio/wav', size: 28_900_000 },
  { name: 'Café terrace.tiff', type: 'image/tiff', size: 18_600_000 },
];

/** Files of random bytes. They repeat one block, which the browser holds only once. */
export function makeSampleFiles(): File[] {
  const block = new Blob([crypto.getRandomValues(new Uint8Array(65_536))]);
  return SAMPLES.map(({ name, type, size }) => {
    const wholeBlocks = Array<Blob>(Math.floor(size / block.size)).fill(block);
    return new File([...wholeBlocks, block.slice(0, size % block.size)], name, { type });
  });
}

/** Files whose time goes into round trips, and not into their bytes. */
export function makeSmallFiles(): File[] {
  const content = crypto.getRandomValues(new Uint8Array(20_000));
  return Array.from({ length: 300 }, (_, index) => new File([content], `Note ${index + 1}.bin`));
}
