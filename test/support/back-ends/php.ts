import { spawnSync } from 'node:child_process';
import { recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

export const php: BackEnd = {
  missing: () =>
    spawnSync('php', ['-r', 'exit(PHP_VERSION_ID < 80200 ? 1 : 0);']).status === 0 ? undefined : 'PHP 8.2',
  async start(site, settings) {
    const url = await freeAddress();
    await site.write({
      'php.ini': [recipeBlocks('PHP', 'ini')[0], `session.save_path = "${site.directory}"`, ...settings].join('\n'),
      'public/index.html': site.page(recipeBlocks('PHP', 'html')[0]),
      'public/upload.php': recipeBlocks('PHP', 'php')[0],
      'public/sign-in/index.php': `<?php session_start(); $_SESSION['user'] = 1;`,
      'public/sign-out/index.php': `<?php session_start(); session_destroy();`,
    });
    await site.serve(url, 'php', '-c', 'php.ini', '-S', url.host, '-t', 'public');
    return { pageOrigin: url.origin, serverOrigin: url.origin };
  },
};
