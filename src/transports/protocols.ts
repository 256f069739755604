import { exportOnDemand } from '../platform/on-demand.js';
import type { Protocol } from '../transfer/options/settings.js';
import type { MaybePromise } from '../transfer/options/values.js';
import type { ResolvedOptions, Transport } from '../transfer/transport.js';

const protocols: Record<Protocol, () => Promise<Transport>> = {
  form: exportOnDemand(() => import('./form.js'), 'form'),
  raw: exportOnDemand(() => import('./raw.js'), 'raw'),
  chunked: exportOnDemand(() => import('./chunked/chunked.js'), 'chunked'),
  tus: exportOnDemand(() => import('./tus/tus.js'), 'tus'),
  s3: exportOnDemand(() => import('./s3/s3.js'), 's3'),
  azure: exportOnDemand(() => import('./azure.js'), 'azure'),
  'active-storage': exportOnDemand(() => import('./active-storage.js'), 'activeStorage'),
  filepond: exportOnDemand(() => import('./filepond.js'), 'filepond'),
  submit: exportOnDemand(() => import('./form-submit.js'), 'formSubmit'),
};

/** The options that a protocol settles. A form's files wait for it, and it is never sent twice. */
export const impliedOptions: Partial<Record<Protocol, Partial<ResolvedOptions>>> = {
  submit: { forForm: true, manual: true, persist: false, retries: 0 },
};

const loadBundledForm = exportOnDemand(() => import('./bundle/bundled-form.js'), 'bundledForm');

export function transportFor({ transport, protocol, filesPerRequest = 1 }: ResolvedOptions): MaybePromise<Transport> {
  return transport ?? (protocol === 'form' && filesPerRequest > 1 ? loadBundledForm() : protocols[protocol]());
}
