import { missingForNginx, startNginx } from '../server/nginx.js';
import { fillIn, recipeBlocks } from './recipe.js';
import type { BackEnd } from './site.js';

const SESSIONS = `
  location = /session {
    if ($cookie_session != valid) { return 401; }
    return 204;
  }
  location = /sign-in { add_header Set-Cookie "session=valid; HttpOnly"; return 204; }
  location = /sign-out { add_header Set-Cookie "session=; Max-Age=0"; return 204; }`;

export const nginx: BackEnd = {
  missing: () => missingForNginx(),
  async start(site, settings) {
    await site.write({ 'public/index.html': site.page(recipeBlocks('nginx', 'html')[0]) });
    const recipe = fillIn(recipeBlocks('nginx', 'nginx')[0], { '/srv': site.directory });
    const { origin, close } = await startNginx({
      server: [`root ${site.directory}/public;`, recipe, SESSIONS, ...settings].join('\n'),
    });
    site.cleanups.push(close);
    return { pageOrigin: origin, serverOrigin: origin };
  },
};
