import type { MaybePromise, Protocol, ResolvedOptions } from '../queue/options.js';
import type { Transport } from '../queue/transport.js';
import { form } from './form.js';
import { raw } from './raw.js';

const protocols: Record<Protocol, () => MaybePromise<Transport>> = {
  form: () => form,
  raw: () => raw,
  chunked: async () => (await import('./chunked.js')).chunked,
  tus: async () => (await import('./tus.js')).tus,
  s3: async () => (await import('./s3.js')).s3,
};

export function transportFor({ transport, protocol }: ResolvedOptions): MaybePromise<Transport> {
  return transport ?? protocols[protocol]();
}
