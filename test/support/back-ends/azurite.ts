import { randomBytes } from 'node:crypto';
import { symlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { listen } from '../server/listen.js';
import { recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

const FLAGS = ['--inMemoryPersistence', '--skipApiVersionCheck', '--disableTelemetry', '--silent'];

export const azurite: BackEnd = {
  missing: () => undefined,
  async start(site) {
    const { BlobServiceClient, StorageSharedKeyCredential } = await import('@azure/storage-blob');
    const url = await freeAddress();
    const key = randomBytes(32).toString('base64');
    site.environment = { AZURITE_ACCOUNTS: `account:${key}` };
    await site.serve(
      url,
      resolve('node_modules/.bin/azurite-blob'),
      '--blobHost',
      url.hostname,
      '--blobPort',
      url.port,
      ...FLAGS,
    );

    const service = new BlobServiceClient(`${url.origin}/account`, new StorageSharedKeyCredential('account', key));
    const { containerClient: container } = await service.createContainer('uploads');
    const allowed = {
      allowedOrigins: '*',
      allowedMethods: 'PUT,GET',
      allowedHeaders: 'content-type,content-md5,x-ms-*',
    };
    await service.setProperties({ cors: [{ ...allowed, exposedHeaders: 'x-ms-error-code', maxAgeInSeconds: 60 }] });
    site.collect = async () => {
      for await (const { name } of container.listBlobsFlat()) {
        await container.getBlobClient(name).downloadToFile(join(site.uploads, name));
        await container.deleteBlob(name);
      }
    };

    await symlink(resolve('node_modules'), join(site.directory, 'node_modules'), 'junction');
    await site.write({ 'sign.mjs': recipeBlocks('Azure', 'js')[0] });
    const { signUpload } = await import(join(site.directory, 'sign.mjs'));
    const pages = await listen(async (request, response) => {
      const name = new URL(request.url, url).searchParams.get('name');
      if (name) response.end((await signUpload(container, name)).replace('tampered', 'another'));
      else response.setHeader('content-type', 'text/html').end(site.page(recipeBlocks('Azure', 'html')[0]));
    });
    site.cleanups.push(pages.close);
    return { pageOrigin: pages.origin, serverOrigin: pages.origin };
  },
};
