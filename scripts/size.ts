import { MAX_FIRST_LOAD_BYTES, packageSizes } from './size/package-sizes.js';

for (const [use, bytes] of Object.entries(await packageSizes())) {
  const over = bytes > MAX_FIRST_LOAD_BYTES;
  const verdict = `${over ? 'OVER' : 'within'} the limit of ${MAX_FIRST_LOAD_BYTES / 1000} kB`;
  console.log(`First load, ${use}: ${(bytes / 1000).toFixed(1)} kB gzipped, ${verdict}`);
  if (over) process.exitCode = 1;
}
