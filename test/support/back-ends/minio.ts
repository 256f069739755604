import { spawnSync } from 'node:child_process';
import { symlink, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { listen } from '../server/listen.js';
import { fillIn, recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

const credentials = { accessKeyId: 'uploader', secretAccessKey: 'only-for-this-test' };

/** The recipe's pages, in the order of the docs. A test asks for one by this name, and otherwise gets the last. */
const PAGES = ['signUpload', 'raw', 'signing routes'];

function stepOf(method: string, path: string) {
  if (path.endsWith('/params')) return 'signPut';
  if (method === 'POST') return path.endsWith('/complete') ? 'complete' : 'create';
  return method === 'DELETE' ? 'abort' : /\/multipart\/[^/]+\/\d+$/.test(path) ? 'signPart' : 'listParts';
}

/** A store that checks signatures and digests, behind the recipe's signer and the demo's signing routes. */
export const minio: BackEnd = {
  missing: () => (spawnSync('minio', ['--version']).status === 0 ? undefined : 'MinIO'),
  async start(site, [pageName = 'signing routes']) {
    const { GetObjectCommand, S3 } = await import('@aws-sdk/client-s3');
    const { getSignedUrl } = await import('@aws-sdk/s3-request-presigner');
    const { BUCKET: Bucket, REGION: region } = await import('../../../demo/server/s3/names.js');
    const { Signing } = await import('../../../demo/server/s3/signing.js');
    const url = await freeAddress();
    const account = { MINIO_ROOT_USER: credentials.accessKeyId, MINIO_ROOT_PASSWORD: credentials.secretAccessKey };
    site.environment = { ...account, MINIO_BROWSER: 'off', MINIO_UPDATE: 'off' };
    await site.serve(url, 'minio', 'server', '--certs-dir', 'certs', '--address', url.host, 'data');
    const connection = { endpoint: url.origin, region, credentials, forcePathStyle: true };
    const store = new S3({ ...connection, maxAttempts: 10 });
    await store.createBucket({ Bucket });
    site.collect = async () => {
      for (const { Key } of (await store.listObjectsV2({ Bucket })).Contents ?? []) {
        await writeFile(join(site.uploads, basename(Key)), (await store.getObject({ Bucket, Key })).Body);
        await store.deleteObject({ Bucket, Key });
      }
    };

    await symlink(resolve('node_modules'), join(site.directory, 'node_modules'), 'junction');
    const signer = fillIn(recipeBlocks('S3', 'js')[0], {
      "region: 'eu-west-1'": `...${JSON.stringify(connection)}`,
      'my-bucket': Bucket,
    });
    await site.write({ 'sign.mjs': signer });
    const { signUpload } = await import(join(site.directory, 'sign.mjs'));

    /** What a browser is told of an object, and where it can get it. */
    async function describeObject(Key: string) {
      const { ContentType: type, ContentDisposition: disposition } = await store.headObject({ Bucket, Key });
      return { type, disposition, url: await getSignedUrl(store, new GetObjectCommand({ Bucket, Key })) };
    }

    const signing = new Signing(url.origin, 60, 1e9, credentials);
    const page = site.page(recipeBlocks('S3', 'html')[PAGES.indexOf(pageName)]);
    const pages = await listen(async (request, response) => {
      const { pathname: path, searchParams: query } = new URL(request.url, url);
      if (path === '/sign')
        return response.end(JSON.stringify(await signUpload(query.get('type').replace('tampered', 'another'))));
      if (path === '/object') {
        response.setHeader('access-control-allow-origin', '*');
        return response.end(JSON.stringify(await describeObject(query.get('key'))));
      }
      if (!path.startsWith('/s3/')) return response.setHeader('content-type', 'text/html').end(page);
      const answer = JSON.stringify(await signing.answer(stepOf(request.method, path), request));
      response.end(answer.replace('tampered', 'another'));
    });
    site.cleanups.push(pages.close);
    return { pageOrigin: pages.origin, serverOrigin: pages.origin };
  },
};
