import { expect } from 'chai';
import { digestOf, randomFile } from './files.js';
import type { Variant } from './protocols.js';
import { bodyBytes, createProxiedServer } from './proxy.js';
import { storedRecords } from './records.js';
import { openTab, type Tab, type TabWindow } from './tabs.js';
import { untilStates } from './element.js';
import { eventually } from './wait.js';

/** The most that the requests of one upload have besides bytes of the file. */
const FRAMING_BYTES = 10_000;

interface Setup {
  attributes?: Record<string, string | number>;
  chunkBytes?: number;
  file?: File;
  prepare?: (window: TabWindow) => unknown;
  /** Gives the file to the tab. By default with `addFiles()`. */
  give?: (tab: Tab, file: File) => unknown;
}

/** Starts a persisted upload of three chunks in a tab, and returns once it is stuck halfway through the second. */
export async function interruptUpload(variant: Variant, setup: Setup = {}) {
  const { chunkBytes = variant === 's3' ? 5 * 2 ** 20 : 100_000, give = (tab, file) => tab.add(file) } = setup;
  const { file = randomFile('a.bin', 3 * chunkBytes) } = setup;
  const rules = [{ fault: { kind: 'stall', at: 0.5 } as const, leastBytes: chunkBytes, skip: 1 }];
  const { server, proxy, ...rest } = await createProxiedServer(variant, { rules });
  const attributes = { ...rest.attributes, 'chunk-size': chunkBytes, concurrency: 1, ...setup.attributes };
  const tab = await openTab(attributes, setup.prepare);
  await give(tab, file);
  await proxy.untilFaults();
  await eventually(async () => expect((await storedRecords()).map(({ stored }) => stored)).to.include(chunkBytes));
  const earlier = (await proxy.passages()).length;
  const laterPassages = async () => (await proxy.passages()).slice(earlier);

  return {
    server,
    proxy,
    attributes,
    tab,
    file,
    laterPassages,
    /** What the server lacks. Only tus keeps part of a chunk. */
    leftBytes: file.size - (variant === 'tus' ? 1.5 : 1) * chunkBytes,
    /** Waits for the tab's one upload, and checks what is stored and how much was sent since the interruption. */
    async expectDone({ element }: Tab, content: File, sentBytes: number) {
      await untilStates(element, 'done');
      expect(await server.stored(element.uploads[0]!)).to.deep.equal(await digestOf(content));
      expect(bodyBytes(await laterPassages())).to.be.within(sentBytes, sentBytes + FRAMING_BYTES);
    },
  };
}

/** The same name, size, type and date, and one other byte. */
export async function withOtherByte(file: File, offset: number): Promise<File> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  bytes[offset]! ^= 1;
  return new File([bytes], file.name, file);
}
