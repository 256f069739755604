import { readFileSync } from 'node:fs';
import { cleanPicture } from '../../../src/images/prepare-picture.js';

export const fixture = (name: string) => readFileSync(`test/fixtures/pictures/${name}`);

/** By default under a name that says nothing, so that only the content counts. */
export async function clean(bytes: Uint8Array | string, name = 'a.bin', type = ''): Promise<Buffer> {
  return Buffer.from(await (await cleanPicture(new File([bytes], name, { type }))).arrayBuffer());
}
