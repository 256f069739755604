import { execSync } from 'node:child_process';
import { packageSizes, SIZE_TARGETS, type Sizes } from './size/package-sizes.js';

if (!process.argv.includes('--no-build')) execSync('npm run --silent build', { stdio: 'inherit' });

for (const [use, [sizes, limits]] of Object.entries(await packageSizes())) {
  for (const [moment, bytes] of Object.entries(sizes) as [keyof Sizes, number][]) {
    const over = bytes > limits[moment]!;
    const verdict = `${over ? 'OVER' : 'within'} the limit of ${limits[moment]! / 1000} kB (target: ${SIZE_TARGETS[moment] / 1000})`;
    console.log(`${use}, ${moment}: ${(bytes / 1000).toFixed(2)} kB gzipped, ${verdict}`);
    if (over) process.exitCode = 1;
  }
}
