import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from './run.js';

/** Returns the path of the tarball. Unless `npm test` has made one, the checkout is built and packed into `scratch`. */
export async function pack(scratch: string): Promise<string> {
  const folder = process.env.TEST_TARBALL_FOLDER ?? scratch;
  if (folder === scratch) await run(`npm pack --pack-destination "${folder}"`);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  );
}

/** Commits the checkout as it is now to a new repository in `folder`, and returns the URL that npm takes for it. */
export async function commitCopy(folder: string): Promise<string> {
  mkdirSync(folder);
  await run('git init --quiet --bare', folder);
  const git = `git --git-dir="${folder}" --work-tree=. -c user.name=Test -c user.email=test@example.test`;
  await run(`${git} add --all`);
  await run(`${git} commit --quiet --no-verify --no-gpg-sign --message Copy`);
  return `git+${pathToFileURL(folder)}`;
}

/** Makes a Vite app in `folder`, and installs the package there from `source`. */
export async function createApp(folder: string, source: string): Promise<string> {
  const { version } = JSON.parse(readFileSync('node_modules/vite/package.json', 'utf8'));
  cpSync('test/package/app', folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'app', private: true, type: 'module' }));
  await run(`npm install --prefer-offline --no-audit --no-fund vite@${version} "${source}"`, folder);
  return folder;
}
