import { randomUUID } from 'node:crypto';
import { bytesOf, type StandIn } from './store.js';

const rangeOf = (header) =>
  /^bytes (\d+)-(\d+)\/(\d+)$/
    .exec(header ?? '')
    ?.slice(1)
    .map(Number);

/** blueimp's PHP handler. It appends a chunk to the first file of that name whose size fits, or else starts another. */
export const blueimp: StandIn = (store) => {
  const files = new Map<string, Buffer>();
  const upcount = (name: string) =>
    name.replace(/(?: \((\d+)\))?(\.[^.]+)?$/, (_, count = 0, ending = '') => ` (${Number(count) + 1})${ending}`);
  return async ({ headers, form }) => {
    const file = (await form().catch(() => undefined))?.get('files[]');
    if (!file) return [200, { files: [] }];
    let name = decodeURIComponent(
      /"(.*)"/.exec(headers['content-disposition'] ?? '')?.[1] ?? encodeURIComponent(file.name),
    );
    const [start, , total] = rangeOf(headers['content-range']) ?? [0, 0, file.size];
    const chunk = await bytesOf(file);
    while (files.has(name) && files.get(name).length !== start) name = upcount(name);
    const bytes = Buffer.concat([files.get(name) ?? Buffer.alloc(0), chunk]);
    files.set(name, bytes);
    if (bytes.length !== total) return [200, { files: [{ name, size: bytes.length }] }];
    const id = randomUUID();
    store.set(id, bytes);
    return [200, { id, files: [{ name, size: total, url: `/files/${id}` }] }];
  };
};

/** Cloudinary's upload API. The query's `least` is the smallest chunk that it takes, which there is 5 MB. */
export const cloudinary: StandIn = (store) => {
  const uploads = new Map<unknown, Map<number, Buffer>>();
  return async ({ url, headers, form }) => {
    const bytes = await bytesOf((await form()).get('file'));
    const [start, end, total] = rangeOf(headers['content-range']) ?? [0, bytes.length - 1, bytes.length];
    const id = String(headers['x-unique-upload-id'] ?? randomUUID());
    if (end - start + 1 !== bytes.length) return [400, { error: { message: 'Chunk size does not match the range' } }];
    if (end + 1 < total && bytes.length < Number(url.searchParams.get('least'))) {
      return [400, { error: { message: 'All parts except EOF-chunk must be larger than 5mb' } }];
    }
    const chunks = (uploads.get(id) ?? new Map()).set(start, bytes);
    uploads.set(id, chunks);
    const whole = Buffer.concat([...chunks].sort(([a], [b]) => a - b).map(([, chunk]) => chunk));
    if (whole.length < total) return [200, { done: false }];
    store.set(id, whole);
    return [200, { id, bytes: total, done: true }];
  };
};
