import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename } from 'node:path/posix';
import { buffer } from 'node:stream/consumers';
import { readFormUpload } from '../form-upload.js';
import { Problem } from '../problem.js';
import { declaredLength, urlOf } from '../request-body.js';
import type { Services } from '../services.js';
import type { Draft } from '../storage.js';
import { checkDigests } from './checksums.js';
import { MultipartFolder } from './multipart-folder.js';
import { BUCKET, isOwnKey } from './names.js';
import { checkPostPolicy } from './post-policy.js';
import type { Store, StoreReply } from './store.js';
import { BucketError, sendBucketError, sendXml } from './xml.js';

/**
 * Stands before s3rver and adds what S3 has and it lacks: ListParts, AbortMultipartUpload, NoSuchUpload, the checks
 * of digests, a POST policy and a Complete, the refusal of unsigned requests, and writes that are whole or not at all.
 */
export class Front {
  readonly #store: Store;
  readonly #services: Services;
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(store: Store, services: Services) {
    this.#store = store;
    this.#services = services;
  }

  /** A preflight, a signed PUT or a presigned POST. */
  async serveBrowser(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { storage, openBody, delayReply } = this.#services;
    if (request.method === 'OPTIONS') return relay(response, await this.#store.forward(request, []));
    // Without this the page could not read a simulated failure.
    response.setHeader('access-control-allow-origin', '*');
    storage.checkSize(declaredLength(request));
    const draft = await storage.write(await openBody(request, response));
    try {
      const reply = await (request.method === 'PUT' ? this.#put(request, draft) : this.#post(request, draft)).finally(
        () => draft.release(),
      );
      await delayReply(request);
      relay(response, reply);
    } catch (error) {
      if (!(error instanceof BucketError)) throw error;
      sendBucketError(response, error);
    }
  }

  /** The multipart calls of the signing routes, which come over a private port. */
  async serveSdk(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const key = keyOf(request);
      const body = await buffer(request);
      const uploadId = urlOf(request).searchParams.get('uploadId');
      if (uploadId === null) return relay(response, await this.#store.forward(request, [body]));
      await this.#withUpload(uploadId, key, async (folder) => {
        if (request.method === 'GET') return sendXml(response, 200, await folder.listAsXml());
        if (request.method === 'DELETE') return folder.abort().then(() => void response.writeHead(204).end());
        this.#services.storage.checkSize(await folder.checkCompletion(body.toString()));
        relay(response, await this.#publish(key, await this.#store.forward(request, [body])));
      });
    } catch (error) {
      const status = error instanceof Problem ? error.status : 500;
      const code = status === 413 ? 'EntityTooLarge' : 'InternalError';
      sendBucketError(response, error instanceof BucketError ? error : new BucketError(status, code, String(error)));
    }
  }

  async #put(request: IncomingMessage, draft: Draft): Promise<StoreReply> {
    const key = keyOf(request);
    const query = urlOf(request).searchParams;
    if (!query.has('X-Amz-Algorithm')) throw new BucketError(403, 'AccessDenied', 'The request is not signed.');
    await checkDigests(request.headers, draft);
    const forward = (): Promise<StoreReply> => this.#store.forward(request, draft.read());
    const uploadId = query.get('uploadId');
    if (uploadId === null) return this.#publish(key, await forward());
    if (!/^\d{1,5}$/.test(query.get('partNumber') ?? '')) {
      throw new BucketError(400, 'InvalidArgument', 'The part number is not valid.');
    }
    return this.#withUpload(uploadId, key, forward);
  }

  async #post(request: IncomingMessage, draft: Draft): Promise<StoreReply> {
    const { fields, draft: file } = await readFormUpload(request, draft.read(), this.#services.storage);
    await checkDigests(fields, file).finally(() => file.release());
    checkPostPolicy(fields, file.size);
    return this.#publish(checkKey(fields.key), await this.#store.forward(request, draft.read()));
  }

  /** Puts a finished object beside the other uploads. */
  async #publish(key: string, reply: StoreReply): Promise<StoreReply> {
    const { storage, onStored } = this.#services;
    if (reply.status < 300) onStored(key, await storage.adopt(this.#store.objectPath(key), basename(key)));
    return reply;
  }

  /** One step at a time for each upload, or a late part could land in an aborted or half-joined one. */
  #withUpload<Result>(
    uploadId: string,
    key: string,
    step: (folder: MultipartFolder) => Promise<Result>,
  ): Promise<Result> {
    const run = async (): Promise<Result> => step(await MultipartFolder.open(this.#store.uploadsPath, uploadId, key));
    const turn: Promise<Result> = (this.#turns.get(uploadId) ?? Promise.resolve()).then(run, run).finally(() => {
      if (this.#turns.get(uploadId) === turn) this.#turns.delete(uploadId);
    });
    this.#turns.set(uploadId, turn);
    return turn;
  }
}

function keyOf(request: IncomingMessage): string {
  try {
    return checkKey(decodeURIComponent(urlOf(request).pathname.slice(`/${BUCKET}/`.length)));
  } catch {
    return checkKey(undefined);
  }
}

function checkKey(key: unknown): string {
  if (!isOwnKey(key)) throw new BucketError(403, 'AccessDenied', 'This key was not made by the signing routes.');
  return key;
}

function relay(response: ServerResponse, { status, headers, body }: StoreReply): void {
  response.writeHead(status, headers).end(body);
}
