import { spawnSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { listen } from '../server/listen.js';
import { recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

const credentials = { accessKeyId: 'uploader', secretAccessKey: 'only-for-this-test' };

function stepOf(method: string, path: string) {
  if (path.endsWith('/params')) return 'signPut';
  if (method === 'POST') return path.endsWith('/complete') ? 'complete' : 'create';
  return method === 'DELETE' ? 'abort' : /\/multipart\/[^/]+\/\d+$/.test(path) ? 'signPart' : 'listParts';
}

/** A store that checks signatures and digests, behind the demo's signing routes. */
export const minio: BackEnd = {
  optional: true,
  missing: () => (spawnSync('minio', ['--version']).status === 0 ? undefined : 'MinIO'),
  async start(site) {
    const { S3 } = await import('@aws-sdk/client-s3');
    const { BUCKET: Bucket, REGION: region } = await import('../../../demo/server/s3/names.js');
    const { Signing } = await import('../../../demo/server/s3/signing.js');
    const url = await freeAddress();
    const account = { MINIO_ROOT_USER: credentials.accessKeyId, MINIO_ROOT_PASSWORD: credentials.secretAccessKey };
    site.environment = { ...account, MINIO_BROWSER: 'off', MINIO_UPDATE: 'off' };
    await site.serve(url, 'minio', 'server', '--certs-dir', 'certs', '--address', url.host, 'data');
    const store = new S3({ endpoint: url.origin, region, credentials, forcePathStyle: true, maxAttempts: 10 });
    await store.createBucket({ Bucket });
    site.collect = async () => {
      for (const { Key } of (await store.listObjectsV2({ Bucket })).Contents ?? []) {
        await writeFile(join(site.uploads, basename(Key)), (await store.getObject({ Bucket, Key })).Body);
        await store.deleteObject({ Bucket, Key });
      }
    };

    const signing = new Signing(url.origin, 60, 1e9, credentials);
    const pages = await listen(async (request, response) => {
      const [path] = request.url.split('?');
      if (!path.startsWith('/s3/'))
        return response.setHeader('content-type', 'text/html').end(site.page(recipeBlocks('S3', 'html')[0]));
      const answer = JSON.stringify(await signing.answer(stepOf(request.method, path), request));
      response.end(answer.replace('tampered', 'another'));
    });
    site.cleanups.push(pages.close);
    return { pageOrigin: pages.origin, serverOrigin: pages.origin };
  },
};
