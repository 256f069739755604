import { onDemand } from '../platform/on-demand.js';
import type { MaybePromise, Protocol, ResolvedOptions } from '../queue/options.js';
import type { Transport } from '../queue/transport.js';

const protocols: Record<Protocol, () => Promise<Transport>> = {
  form: onDemand(async () => (await import('./form.js')).form),
  raw: onDemand(async () => (await import('./raw.js')).raw),
  chunked: onDemand(async () => (await import('./chunked.js')).chunked),
  tus: onDemand(async () => (await import('./tus.js')).tus),
  s3: onDemand(async () => (await import('./s3.js')).s3),
};

export function transportFor({ transport, protocol }: ResolvedOptions): MaybePromise<Transport> {
  return transport ?? protocols[protocol]();
}
