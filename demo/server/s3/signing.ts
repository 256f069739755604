import type { IncomingMessage } from 'node:http';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  paginateListParts,
  PutObjectCommand,
  S3Client,
  S3ServiceException,
  UploadPartCommand,
  type CompletedPart,
} from '@aws-sdk/client-s3';
import { createPresignedPost } from '@aws-sdk/s3-presigned-post';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { Problem } from '../problem.js';
import { readJson, urlOf } from '../request-body.js';
import { askedChecksum, SIGNED_DIGESTS } from './checksums.js';
import { BUCKET, CREDENTIALS, isOwnKey, newKey, REGION } from './names.js';

// Enough for the list of 10,000 parts.
const MAX_JSON_BYTES = 1_000_000;
const OTHER_LOOPBACK_NAME: Record<string, string> = { localhost: '127.0.0.1', '127.0.0.1': 'localhost' };

// The SDK's notice about its future releases would land in the middle of the demo's and the tests' output.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';

export type SigningStep = 'signPut' | 'signPost' | 'create' | 'listParts' | 'signPart' | 'complete' | 'abort';

/** What an application's back end does for uploads to S3, with the AWS SDK. Each step returns its route's JSON. */
export class Signing {
  readonly #client: S3Client;
  /** It only signs, and sends nothing. */
  readonly #publicClient: (request: IncomingMessage) => S3Client;

  constructor(
    storeOrigin: string,
    readonly expiresIn: number,
    readonly maxBytes: number,
    /** Of a store that browsers reach at its own origin. Without them it is the demo's, behind the receiver. */
    credentials?: typeof CREDENTIALS,
  ) {
    this.#client = clientFor(storeOrigin, credentials);
    this.#publicClient = (request) => (credentials ? this.#client : clientFor(bucketOrigin(request)));
  }

  async answer(step: SigningStep, request: IncomingMessage): Promise<unknown> {
    try {
      return await this[step](request);
    } catch (error) {
      if (!(error instanceof S3ServiceException)) throw error;
      throw new Problem(error.$metadata.httpStatusCode ?? 502, `${error.name}: ${error.message}`);
    }
  }

  async signPut(request: IncomingMessage): Promise<unknown> {
    const query = urlOf(request).searchParams;
    const key = keyFor(query.get('filename'));
    const command = new PutObjectCommand({
      Bucket: BUCKET,
      Key: key,
      ContentType: query.get('type') || undefined,
      ...askedChecksum(request).input,
    });
    const options = { expiresIn: this.expiresIn, signableHeaders: new Set(['content-type']), ...SIGNED_DIGESTS };
    return { method: 'PUT', url: await getSignedUrl(this.#publicClient(request), command, options), fields: {}, key };
  }

  async signPost(request: IncomingMessage): Promise<unknown> {
    const query = urlOf(request).searchParams;
    const { url, fields } = await createPresignedPost(this.#publicClient(request), {
      Bucket: BUCKET,
      Key: keyFor(query.get('filename')),
      Fields: { 'Content-Type': query.get('type') || 'application/octet-stream', ...askedChecksum(request).fields },
      Conditions: [['content-length-range', 0, this.maxBytes]],
      Expires: this.expiresIn,
    });
    return { method: 'POST', url, fields };
  }

  async create(request: IncomingMessage): Promise<unknown> {
    const { filename, type } = Object(await readJson(request, MAX_JSON_BYTES)) as Record<string, unknown>;
    const Key = keyFor(filename);
    const ContentType = typeof type === 'string' && /^[ -~]+$/.test(type) ? type : undefined;
    const { UploadId } = await this.#client.send(
      new CreateMultipartUploadCommand({
        Bucket: BUCKET,
        Key,
        ContentType,
        ChecksumAlgorithm: askedChecksum(request).algorithm,
      }),
    );
    return { key: Key, uploadId: UploadId };
  }

  async listParts(request: IncomingMessage): Promise<unknown> {
    const parts = [];
    for await (const page of paginateListParts({ client: this.#client }, targetOf(request))) {
      parts.push(...(page.Parts ?? []));
    }
    return parts;
  }

  async signPart(request: IncomingMessage): Promise<unknown> {
    const PartNumber = Number(urlOf(request).pathname.split('/').at(-1));
    if (!Number.isInteger(PartNumber) || PartNumber < 1 || PartNumber > 10_000) {
      throw new Problem(400, 'The part number must be from 1 to 10,000.');
    }
    const command = new UploadPartCommand({ ...targetOf(request), PartNumber, ...askedChecksum(request).input });
    return {
      url: await getSignedUrl(this.#publicClient(request), command, { expiresIn: this.expiresIn, ...SIGNED_DIGESTS }),
    };
  }

  async complete(request: IncomingMessage): Promise<unknown> {
    const { parts } = Object(await readJson(request, MAX_JSON_BYTES)) as { parts?: CompletedPart[] };
    if (!Array.isArray(parts)) throw new Problem(400, 'Send "parts" as an array.');
    const target = targetOf(request);
    await this.#client.send(new CompleteMultipartUploadCommand({ ...target, MultipartUpload: { Parts: parts } }));
    return {
      location: `${bucketOrigin(request)}/${BUCKET}/${target.Key.split('/').map(encodeURIComponent).join('/')}`,
    };
  }

  async abort(request: IncomingMessage): Promise<unknown> {
    await this.#client.send(new AbortMultipartUploadCommand(targetOf(request)));
    return {};
  }
}

function clientFor(endpoint: string, credentials = CREDENTIALS): S3Client {
  return new S3Client({
    endpoint,
    region: REGION,
    credentials: { ...credentials },
    forcePathStyle: true,
    // Some other modes look up the region on the network.
    defaultsMode: 'standard',
    maxAttempts: 1,
    // Otherwise a signed URL demands the checksum of an empty body.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    requestHandler: { httpAgent: { keepAlive: false } },
  });
}

/** The port that the browser used, so that a proxy stays in the path, but another origin, as a real bucket is. */
function bucketOrigin(request: IncomingMessage): string {
  const url = urlOf(request);
  url.hostname = OTHER_LOOPBACK_NAME[url.hostname] ?? url.hostname;
  return url.origin;
}

function keyFor(filename: unknown): string {
  if (typeof filename !== 'string') throw new Problem(400, 'Send a "filename".');
  return newKey(filename);
}

function targetOf(request: IncomingMessage): { Bucket: string; Key: string; UploadId: string } {
  const { pathname, searchParams } = urlOf(request);
  const Key = searchParams.get('key');
  if (!isOwnKey(Key)) throw new Problem(400, 'Send the "key" that the upload was created with.');
  return { Bucket: BUCKET, Key, UploadId: pathname.split('/')[3] ?? '' };
}
