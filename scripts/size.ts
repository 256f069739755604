import { execSync } from 'node:child_process';
import { packageSizes, SIZE_LIMITS, SIZE_TARGETS, type Sizes } from './size/package-sizes.js';

if (!process.argv.includes('--no-build')) execSync('npm run --silent build', { stdio: 'inherit' });

for (const [use, sizes] of Object.entries(await packageSizes())) {
  for (const moment of Object.keys(sizes) as (keyof Sizes)[]) {
    const over = sizes[moment] > SIZE_LIMITS[moment];
    const verdict = `${over ? 'OVER' : 'within'} the limit of ${SIZE_LIMITS[moment] / 1000} kB (target: ${SIZE_TARGETS[moment] / 1000})`;
    console.log(`${use}, ${moment}: ${(sizes[moment] / 1000).toFixed(2)} kB gzipped, ${verdict}`);
    if (over) process.exitCode = 1;
  }
}
