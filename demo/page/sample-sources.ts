import type { Source } from 'upload-progress/core';

const ROWS_AT_ONCE = 2000;

function reading(index: number): { second: number; sensor: string; celsius: number } {
  return {
    second: index,
    sensor: `greenhouse-${index % 7}`,
    celsius: Math.round(1800 + 600 * Math.sin(index / 97)) / 100,
  };
}

/** About 40 MB, though the uploader is not told so. */
export function csvStream(): Source {
  return {
    name: 'Readings.csv',
    type: 'text/csv',
    body: async function* () {
      yield 'second,sensor,celsius\n';
      for (let first = 0; first < 1_500_000; first += ROWS_AT_ONCE) {
        yield Array.from({ length: ROWS_AT_ONCE }, (_, row) => `${Object.values(reading(first + row)).join()}\n`).join(
          '',
        );
      }
    },
  };
}

export function jsonObject(): Source {
  return { name: 'Readings.json', body: { readings: Array.from({ length: 100_000 }, (_, index) => reading(index)) } };
}

export function bufferList(): Source {
  const frames = Array.from({ length: 200 }, () => crypto.getRandomValues(new Uint8Array(65_536)));
  return { name: 'Frames.bin', body: frames };
}
