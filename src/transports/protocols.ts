import { onDemand } from '../platform/on-demand.js';
import type { Protocol } from '../transfer/options/settings.js';
import type { MaybePromise } from '../transfer/options/values.js';
import type { ResolvedOptions, Transport } from '../transfer/transport.js';

const protocols: Record<Protocol, () => Promise<Transport>> = {
  form: onDemand(async () => (await import('./form.js')).form),
  raw: onDemand(async () => (await import('./raw.js')).raw),
  chunked: onDemand(async () => (await import('./chunked/chunked.js')).chunked),
  tus: onDemand(async () => (await import('./tus/tus.js')).tus),
  s3: onDemand(async () => (await import('./s3/s3.js')).s3),
  azure: onDemand(async () => (await import('./azure.js')).azure),
  'active-storage': onDemand(async () => (await import('./active-storage.js')).activeStorage),
  filepond: onDemand(async () => (await import('./filepond.js')).filepond),
  submit: onDemand(async () => (await import('./form-submit.js')).formSubmit),
};
const loadBundledForm = onDemand(async () => (await import('./bundle/bundled-form.js')).bundledForm);

export function transportFor({ transport, protocol, filesPerRequest = 1 }: ResolvedOptions): MaybePromise<Transport> {
  return transport ?? (protocol === 'form' && filesPerRequest > 1 ? loadBundledForm() : protocols[protocol]());
}
