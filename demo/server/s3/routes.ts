import { sendJson } from '../reply.js';
import type { Handler, Routes } from '../router.js';
import type { Services } from '../services.js';
import type { Front } from './front.js';
import { BUCKET } from './names.js';
import type { Signing, SigningStep } from './signing.js';

interface Running {
  front: Front;
  signing: Signing;
}

/** The bucket, and two sets of signing routes: a small file gets a presigned PUT from `/s3`, a POST from `/s3-post`. */
export function s3Routes(services: Services, signatureSeconds: number): Routes {
  let running: Promise<Running> | undefined;
  const started = (): Promise<Running> => (running ??= start(services, signatureSeconds));

  const bucket: Handler = async (request, response) => (await started()).front.serveBrowser(request, response);
  function step(name: SigningStep): Handler {
    return async (request, response) => sendJson(response, 200, await (await started()).signing.answer(name, request));
  }
  const signingRoutes = (base: `/${string}`, signWhole: SigningStep): Routes => ({
    [`${base}/params`]: { GET: step(signWhole) },
    [`${base}/multipart`]: { POST: step('create') },
    [`${base}/multipart/*`]: { GET: step('listParts'), DELETE: step('abort') },
    [`${base}/multipart/*/complete`]: { POST: step('complete') },
    [`${base}/multipart/*/*`]: { GET: step('signPart') },
  });

  return {
    ...signingRoutes('/s3', 'signPut'),
    ...signingRoutes('/s3-post', 'signPost'),
    [`/${BUCKET}`]: { OPTIONS: bucket, POST: bucket },
    [`/${BUCKET}/*/*`]: { OPTIONS: bucket, PUT: bucket },
  };
}

/** Put off until first use, because the SDK and the store are slow to load. */
async function start(services: Services, signatureSeconds: number): Promise<Running> {
  const [{ Front }, { Signing }, { servePrivately, Store }] = await Promise.all([
    import('./front.js'),
    import('./signing.js'),
    import('./store.js'),
  ]);
  const front = new Front(new Store(services.storage.scratchPath()), services);
  const origin = await servePrivately((request, response) => void front.serveSdk(request, response));
  return { front, signing: new Signing(origin, signatureSeconds, services.storage.maxBytes) };
}
