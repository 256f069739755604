import { executeServerCommand } from '@web/test-runner-commands';
import type { Conditions } from '../../../demo/server/conditions.js';
import type { Transfer } from '../../../src/index.js';
import type { Interception, SeenRequest } from '../server/interception.js';
import type { ReceiverSettings } from '../server/temporary-receiver.js';
import { afterTest } from './cleanup.js';

export const CHUNK_FORMATS = ['plupload', 'dropzone', 'resumable', 'flow', 'content-range'] as const;
export const RESUMABLE_VARIANTS = [...CHUNK_FORMATS, 'tus', 's3'] as const;
/** Every way to send a file. `s3-post` differs from `s3` in signing a POST for a small file. */
export const VARIANTS = ['form', 'raw', ...RESUMABLE_VARIANTS, 's3-post'] as const;
/** Those whose server is a stand-in. */
export const STAND_IN_VARIANTS = ['active-storage', 'filepond', 'azure', 'blueimp', 'cloudinary'] as const;
export type Variant = (typeof VARIANTS | typeof STAND_IN_VARIANTS)[number] | 'multer';

/** The attributes that send to the receiver at `origin`, or to a proxy in front of it. */
export function attributesFor(variant: Variant, origin: string): Record<string, string> {
  if (variant === 'form' || variant === 'raw') return { protocol: variant, endpoint: `${origin}/upload` };
  const standIn = `${origin}/stand-in/${variant}`;
  if (variant === 'multer') return { endpoint: standIn, 'files-per-request': '10' };
  if (variant === 'active-storage' || variant === 'filepond') return { protocol: variant, endpoint: standIn };
  if (variant === 'azure') return { protocol: variant, endpoint: `${standIn}/{name}?sp=rw` };
  if (variant === 'blueimp' || variant === 'cloudinary')
    return { protocol: 'chunked', 'chunk-format': variant, endpoint: standIn };
  if (variant === 'tus') return { protocol: 'tus', endpoint: `${origin}/tus` };
  if (variant === 's3' || variant === 's3-post') return { protocol: 's3', endpoint: `${origin}/${variant}` };
  const endpoint = `${origin}/chunked/${variant}`;
  return { protocol: 'chunked', 'chunk-format': variant, endpoint, 'cancel-endpoint': endpoint };
}

/** The demo's real receiver of every protocol, on another origin, for this test alone. */
export async function createUploadServer(settings: ReceiverSettings = {}) {
  const origin = await executeServerCommand<string, object>('start-upload-server', { input: settings });
  const call = <Result>(method: string, input?: unknown) =>
    executeServerCommand<Result, object>('call-upload-server', { origin, method, input });
  afterTest(() => call('close'));

  return {
    origin,
    attributes: (variant: Variant) => attributesFor(variant, origin),
    /** The size and checksum of what is on the server's disk for a finished upload, on any protocol. */
    stored({ response }: Pick<Transfer, 'response'>) {
      const reference = response!.reference?.replace(/^http:\/\/[^/]+/, '') ?? (response!.body as { id: string }).id;
      return call<{ size: number; sha256: string }>('stored', reference);
    },
    /** The fields that the server has for a finished upload, on tus or a multipart protocol. */
    async fieldsOf({ response }: Pick<Transfer, 'response'>): Promise<Record<string, string>> {
      if (!response!.reference) return (response!.body as { fields: Record<string, string> }).fields;
      const url = response!.reference.replace(/^http:\/\/[^/]+/, origin);
      const { headers } = await fetch(url, { method: 'HEAD', headers: { 'Tus-Resumable': '1.0.0' } });
      const pairs = headers.get('Upload-Metadata')!.split(',');
      return Object.fromEntries(pairs.map((pair) => pair.split(' ')).map(([key, value]) => [key, atob(value ?? '')]));
    },
    /** The names of the finished files. */
    names: () => call<string[]>('names'),
    /** The names of the files that multer has stored, once for each time. */
    multerNames: () => call<string[]>('multerNames'),
    /** The files that hold unfinished uploads, and the tus and S3 stores' copies of finished ones. */
    leftovers: () => call<string[]>('leftovers'),
    /** The requests so far, without preflights. `url` is a regular expression. */
    async requests(method?: string, url = '') {
      const all = await call<SeenRequest[]>('requests');
      return all.filter(
        (request) => request.method === (method ?? request.method) && new RegExp(url).test(request.url),
      );
    },
    /** Makes the server forget every unfinished upload. */
    restart: () => call('restart'),
    intercept: (rule: Interception) => call('intercept', rule),
    /** Lets the requests that are held now go on. */
    release: () => call('release'),
    simulate: (conditions: Partial<Conditions>) =>
      fetch(`${origin}/conditions`, { method: 'PATCH', body: JSON.stringify(conditions) }),
  };
}
