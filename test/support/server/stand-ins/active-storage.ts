import { randomUUID } from 'node:crypto';
import { hash, type StandIn } from './store.js';

/** Rails's direct uploads controller, and its disk service. */
export const activeStorage: StandIn = (store) => {
  const blobs = new Map();
  return ({ method, url, headers, body }) => {
    if (method === 'POST') {
      const { blob } = JSON.parse(String(body));
      const id = randomUUID();
      blobs.set(id, blob);
      const target = { url: `${url.origin}${url.pathname}/disk/${id}`, headers: { 'Content-Type': blob.content_type } };
      return [200, { ...blob, signed_id: id, direct_upload: target }];
    }
    const id = url.pathname.split('/').at(-1);
    const blob = blobs.get(id);
    if (!blob) return [404];
    const sound = headers['content-type'] === blob.content_type && body.length === blob.byte_size;
    if (!sound || hash('md5', body, 'base64') !== blob.checksum) return [422];
    store.set(id, body);
    return [204];
  };
};
