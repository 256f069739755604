import { writeFileSync } from 'node:fs';
import { generatedFiles } from './docs/generated-files.js';

for (const [path, content] of Object.entries(generatedFiles())) {
  writeFileSync(path, content);
  console.log(`Wrote ${path}`);
}
