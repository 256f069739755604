import { symlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { listen } from '../server/listen.js';
import { fillIn, recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

const SIGN_IN = `
app.get('/sign-in', (request, response) => response.cookie('session', 'valid', { httpOnly: true }).end());
app.get('/sign-out', (request, response) => response.clearCookie('session').end());`;

export const express: BackEnd = {
  missing: () => undefined,
  async start(site) {
    const pages = await listen((_, response) => response.setHeader('content-type', 'text/html').end(site.page(markup)));
    site.cleanups.push(pages.close);
    const url = await freeAddress();
    const markup = fillIn(recipeBlocks('Express', 'html')[0], { 'https://files.example.com': url.origin });
    const server = fillIn(recipeBlocks('Express', 'js')[0], {
      'listen(3000': `listen(${url.port}`,
      'https://app.example.com': pages.origin,
    });

    await symlink(resolve('node_modules'), join(site.directory, 'node_modules'), 'junction');
    await site.write({
      'package.json': '{ "type": "module" }',
      'server.js': server + SIGN_IN,
      'session.js': `export const userOf = (request) => /(^|; )session=valid/.test(request.get('Cookie'));`,
    });
    await site.serve(url, process.execPath, 'server.js');
    return { pageOrigin: pages.origin, serverOrigin: url.origin };
  },
};
