import { randomUUID } from 'node:crypto';
import { bytesOf, type StandIn } from './store.js';

/** A FilePond back end as strict as django-drf-filepond. With `no-head` in its path it cannot be asked, like Sopamo's. */
export const filepond: StandIn = (store) => {
  const transfers = new Map<string, Buffer>();
  return async ({ method, url, headers, body, form }) => {
    if (method === 'POST') {
      const [metadata, file] = (await form()).getAll('filepond');
      if (metadata !== '{}' || !(file || headers['upload-length']))
        return [400, ['Invalid request data has been provided.']];
      const id = `${randomUUID()}+/=`;
      if (file) store.set(id, await bytesOf(file));
      else transfers.set(id, Buffer.alloc(0));
      return [200, id];
    }
    if (method === 'DELETE') return [transfers.delete(String(body)) || store.delete(String(body)) ? 204 : 404];
    if (method === 'HEAD' && url.pathname.includes('no-head')) return [405];
    const id = url.searchParams.get('patch') ?? decodeURIComponent(url.pathname.split('/patch/')[1]);
    const bytes = transfers.get(id);
    if (!bytes) return [404];
    if (method === 'HEAD') return [200, '', { 'upload-offset': String(bytes.length) }];
    if (!body.length || !headers['upload-name'] || Number(headers['upload-offset']) !== bytes.length) {
      return [400, 'ERROR: Chunked upload metadata is invalid.'];
    }
    transfers.set(id, Buffer.concat([bytes, body]));
    if (transfers.get(id).length === Number(headers['upload-length'])) store.set(id, transfers.get(id));
    return [200, id];
  };
};
