import { DESTINATIONS, type Stage } from './stage.js';

const LINK_BYTES_PER_SECOND = 100e6 / 8;

/** What a checksum adds to a chunked upload, over the receiver's simulated link. The server's own check counts too. */
export async function* measureChecksumCost(stage: Stage, path: string) {
  async function seconds(checksum?: string): Promise<number> {
    await stage.reset({ ...DESTINATIONS.chunked, checksum }, LINK_BYTES_PER_SECOND);
    const startMs = performance.now();
    await stage.pick(path);
    await stage.finished();
    return (performance.now() - startMs) / 1000;
  }
  const plain = await seconds();
  const checked = await seconds('sha-256');
  const added = checked / plain - 1;
  yield {
    cells: [`${plain.toFixed(2)} s`, `${checked.toFixed(2)} s`, `${(100 * added).toFixed(1)}%`],
    met: added <= 0.1,
  };
}
