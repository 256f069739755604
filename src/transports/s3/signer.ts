import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { evaluate } from '../../transfer/errors.js';
import type { S3Checksum, S3Part, S3Request, S3Signer, S3Upload } from '../../transfer/options/s3-options.js';
import type { TransferResponse } from '../../transfer/response.js';
import { fieldEntries, fieldRecord } from '../http/fields.js';
import { sendRequest } from '../http/send-request.js';
import type { Query } from '../http/url.js';
import { protocolError } from '../replies/protocol-error.js';

/** Asks the application for signatures and multipart steps: through its own functions, or else its routes. */
export class Signer {
  /** The last reply of a route. */
  response?: TransferResponse;
  readonly #attempt: RunningAttempt;
  readonly #own: S3Signer;

  constructor(attempt: RunningAttempt) {
    this.#attempt = attempt;
    this.#own = attempt.options.s3 ?? {};
  }

  async signUpload(checksum: S3Checksum): Promise<S3Request> {
    const { upload } = this.#attempt;
    const viaRoute = async (): Promise<unknown> => {
      const metadata = Object.entries(fieldRecord(await this.#attempt.fields())).map(([key, value]): Query[0] => [
        `metadata[${key}]`,
        value,
      ]);
      return this.#route('GET', '/params', [
        ['filename', upload.name],
        ['type', upload.type],
        ...metadata,
        ...fieldEntries({ ...checksum }),
        // WebKit answers equal GETs that overlap with one reply, so two files of one name would get the same key.
        ['_', upload.id],
      ]);
    };
    return having<S3Request>(await this.#call('signUpload', viaRoute, checksum), 'url');
  }

  async create(checksum: S3Checksum): Promise<S3Upload> {
    const { name: filename, type } = this.#attempt.upload;
    const viaRoute = async (): Promise<unknown> => {
      const metadata = fieldRecord(await this.#attempt.fields());
      return this.#route('POST', '/multipart', fieldEntries({ ...checksum }), { filename, type, metadata });
    };
    const { key, uploadId } = having<S3Upload>(
      await this.#call('createMultipart', viaRoute, checksum),
      'key',
      'uploadId',
    );
    return { key, uploadId };
  }

  /** The parts that the bucket has, or nothing where the application has no way to tell. */
  async listParts(target: S3Upload): Promise<S3Part[] | undefined> {
    if (!this.#own.listParts && !this.#attempt.options.endpoint) return;
    const parts = await this.#call('listParts', () => this.#partRoute('GET', target), target);
    return Array.isArray(parts) ? (parts as S3Part[]) : undefined;
  }

  async signPart(target: S3Upload, partNumber: number, checksum: S3Checksum): Promise<S3Request> {
    const viaRoute = (): Promise<unknown> => this.#partRoute('GET', { ...target, ...checksum }, `/${partNumber}`);
    return having<S3Request>(await this.#call('signPart', viaRoute, { ...target, ...checksum, partNumber }), 'url');
  }

  complete(target: S3Upload, parts: S3Part[]): Promise<unknown> {
    const viaRoute = (): Promise<unknown> => this.#partRoute('POST', target, '/complete', { parts });
    return this.#call('completeMultipart', viaRoute, { ...target, parts });
  }

  abort(target: S3Upload): Promise<unknown> {
    return this.#call('abortMultipart', () => this.#partRoute('DELETE', target), target);
  }

  async #call(name: keyof S3Signer, viaRoute: () => Promise<unknown>, details: object = {}): Promise<unknown> {
    const { upload, signal, watchdog } = this.#attempt;
    const own = this.#own[name]?.bind(this.#own) as ((...input: unknown[]) => unknown) | undefined;
    if (!own) return viaRoute();
    const answered = watchdog.expectReply();
    return evaluate(`s3.${name}`, own, upload, { ...details, signal }).finally(answered);
  }

  #partRoute(
    method: string,
    { uploadId, ...query }: S3Upload & S3Checksum,
    tail = '',
    json?: object,
  ): Promise<unknown> {
    return this.#route(method, `/multipart/${encodeURIComponent(uploadId)}${tail}`, fieldEntries(query), json);
  }

  async #route(method: string, path: string, query: Query, json?: object): Promise<unknown> {
    const url = (await this.#attempt.endpoint()).replace(/\/?(?=[?#]|$)/, () => path);
    const headers = json && { 'Content-Type': 'application/json' };
    this.response = await sendRequest(this.#attempt, {
      method,
      url,
      query,
      headers,
      body: json && JSON.stringify(json),
    });
    return this.response.body;
  }
}

function having<Answer>(answer: unknown, ...names: (keyof Answer & string)[]): Answer {
  const missing = names.find((name) => typeof (answer as Answer | null)?.[name] !== 'string');
  if (missing) throw protocolError(`the answer from S3 signing has no "${missing}".`);
  return answer as Answer;
}
