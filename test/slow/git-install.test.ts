import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { commitCopy, createApp } from '../package/support/install.js';
import { itUploadsFrom } from '../package/support/journeys.js';

function installedFiles(app: string): Record<string, string> {
  const folder = join(app, 'node_modules/upload-progress');
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'utf8')]));
}

describe('installed from a git URL', () => {
  let app: string;

  beforeAll(async () => {
    const url = await commitCopy(join(inject('scratch'), 'repository.git'));
    app = await createApp(join(inject('scratch'), 'from-git'), url);
  });

  it('has the very files of the tarball', () => {
    const [fromGit, fromTarball] = [installedFiles(app), installedFiles(inject('app'))];
    expect(Object.keys({ ...fromGit, ...fromTarball }).filter((path) => fromGit[path] !== fromTarball[path])).toEqual(
      [],
    );
  });

  itUploadsFrom(() => app);
});
