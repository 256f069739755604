import { chunkRoutes } from './chunked/routes.js';
import { parseConditions, type Conditions } from './conditions.js';
import { decoded } from './content-encoding.js';
import { contentClaims, verified } from './digests.js';
import { readFormUpload } from './form-upload.js';
import { IdempotencyLedger } from './idempotency.js';
import { ProgressTracker } from './progress-tracker.js';
import { readRawUpload } from './raw-upload.js';
import { sendJson } from './reply.js';
import { readJson, type OpenBody } from './request-body.js';
import { createRouter, type Handler, type Middleware } from './router.js';
import { s3Routes } from './s3/routes.js';
import type { Services } from './services.js';
import { Simulator } from './simulator.js';
import { Storage } from './storage.js';
import { tusRoutes } from './tus.js';
import { keepUpload, type Receipt, type UploadReader } from './upload.js';

export interface ReceiverOptions {
  /** Where files are stored. It is created when needed. */
  directory: string;
  /** The largest file. Default: 50 GB. */
  maxBytes?: number;
  /** The most that one compressed body may decode to. Default: 2 GB. */
  maxDecodedBytes?: number;
  /** How many uploads `GET /progress` remembers. Default: 10,000. */
  maxTracked?: number;
  /** What to simulate until `PATCH /conditions` changes it. Default: nothing. */
  conditions?: Partial<Conditions>;
  /** How long an unfinished chunked or tus upload is kept. Default: a day. */
  expiryMs?: number;
  /** How long a signed S3 request is valid. Default: 15 minutes. */
  signatureSeconds?: number;
  /** Hears under which name a tus upload or an S3 object was stored, since their replies do not say. */
  onStored?: Services['onStored'];
}

/** Mount this on a server made with `requestTimeout: 0`: by default Node ends any request that takes over 300 s. */
export function createReceiver({
  directory,
  maxBytes = 50e9,
  maxDecodedBytes = 2e9,
  maxTracked = 10_000,
  conditions,
  expiryMs = 24 * 60 * 60_000,
  signatureSeconds = 15 * 60,
  onStored = () => {},
}: ReceiverOptions): Middleware {
  const storage = new Storage(directory, maxBytes);
  const simulator = new Simulator(conditions);
  const ledger = new IdempotencyLedger();
  const tracker = new ProgressTracker(maxTracked);

  const openBody: OpenBody = async (request, response) => {
    const counted = tracker.track(request, response);
    return counted(await simulator.admit(request));
  };
  // A digest covers the bytes as sent, so it is checked first. tus and S3 have their own, and no encodings.
  const openContent: OpenBody = async (request, response) => {
    const sent = verified(await openBody(request, response), contentClaims(request), storage);
    return decoded(request, sent, maxDecodedBytes);
  };
  const services: Services = { storage, openBody, delayReply: (request) => simulator.delayReply(request), onStored };

  function receiveWith(readUpload: UploadReader): Handler {
    return async (request, response) => {
      const upload = await readUpload(request, await openContent(request, response), storage);
      const key = request.headers['idempotency-key'];
      let receipt: Receipt;
      try {
        receipt = key ? ledger.keepOnce(String(key), upload) : keepUpload(upload);
      } finally {
        await upload.draft.release();
      }
      await simulator.delayReply(request);
      sendJson(response, 201, receipt);
    };
  }

  return createRouter({
    '/upload': { POST: receiveWith(readFormUpload), PUT: receiveWith(readRawUpload) },
    ...chunkRoutes({ ...services, openBody: openContent }, expiryMs),
    ...tusRoutes(services, expiryMs),
    ...s3Routes(services, signatureSeconds),
    '/progress': { GET: (request, response) => sendJson(response, 200, tracker.report(request)) },
    '/conditions': {
      GET: (_request, response) => sendJson(response, 200, simulator.conditions),
      PATCH: async (request, response) => {
        Object.assign(simulator.conditions, parseConditions(await readJson(request)));
        sendJson(response, 200, simulator.conditions);
      },
    },
  });
}
