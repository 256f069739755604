export interface Work {
  title: string;
  sizes: number[];
  mbit: number;
  serverMs: number;
  roundTripMs?: number;
  /** The most that ours may take, as a ratio to the link's own time. */
  target?: number;
  /** For our element. Without them, everything is at its default. */
  attributes?: Record<string, string>;
  rivals?: boolean;
  /** The server refuses any request beyond this many. */
  takes?: number;
  http1?: boolean;
}

export const ROUND_TRIP_MS = 100;

const repeat = (count: number, ...sizes: number[]) =>
  Array.from({ length: count }, (_, index) => sizes[index % sizes.length]);
/** Most files are small, and those of one folder, 25 in a row, are more alike than the others. */
function treeFileBytes(index: number): number {
  const spread = (count: number) => (count * 0.618) % 1;
  return Math.round(1e3 * 300 ** (spread(index) ** (1 + 3 * spread(Math.floor(index / 25)))));
}

const small = { sizes: repeat(600, 20e3), mbit: 20, serverMs: 20 };
const fast = { mbit: 100, serverMs: 300 };
const inParallel = (attributes) => ({
  sizes: [150e6],
  ...fast,
  target: 1.1,
  attributes: { 'parallel-chunks': '4', ...attributes },
});

export const WORKS: Record<string, Work> = {
  small: { title: '600 files of 20 kB', ...small, target: 1.15, rivals: true },
  photos: { title: '150 files of 600 kB', sizes: repeat(150, 600e3), ...fast, target: 1.15, rivals: true },
  mixed: {
    title: '245 files of 5 kB to 2 MB',
    sizes: repeat(245, 20e3, 600e3, 5e3, 90e3, 20e3, 2e6, 40e3),
    ...fast,
    target: 1.4,
  },
  tree: {
    title: 'A source tree of 1 to 300 kB, 150 ms away',
    sizes: Array.from({ length: 1200 }, (_, index) => treeFileBytes(index)),
    mbit: 30,
    serverMs: 40,
    roundTripMs: 150,
    target: 1.2,
  },
  bundled: { title: 'The 600, 50 to a request', ...small, target: 1.1, attributes: { 'files-per-request': '50' } },
  chunks: {
    title: '150 MB, 4 chunks of 8 MiB at once',
    ...inParallel({ protocol: 'chunked', 'chunk-format': 'dropzone', 'chunk-size': '8 MiB' }),
  },
  tus: { title: '150 MB, 4 tus parts at once', ...inParallel({ protocol: 'tus' }) },
  busy: { title: '200 files, to a server that takes 3', ...small, sizes: repeat(200, 20e3), takes: 3 },
  narrow: { title: '30 files of 100 kB', sizes: repeat(30, 100e3), mbit: 2, serverMs: 20 },
  http1: { title: '200 files, over HTTP/1.1', ...small, sizes: repeat(200, 20e3), http1: true },
};

/** The bytes at the link's rate, plus one round trip and one server time. */
export function linkMs({ sizes, mbit, serverMs, roundTripMs = ROUND_TRIP_MS }: Work): number {
  return sizes.reduce((sum, size) => sum + size) / (125 * mbit) + roundTripMs + serverMs;
}
