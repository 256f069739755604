import type { Answer, StandIn } from './store.js';

const refusal = (status: number, code: string): Answer => [
  status,
  `<?xml version="1.0"?><Error><Code>${code}</Code><Message>${code}.\nRequestId:1</Message></Error>`,
];

/** Block blobs. The query's `sp` has the permissions of the SAS. */
export const azure: StandIn = (store) => {
  const blobs = new Map<string, Map<string, Buffer>>();
  return ({ method, url, headers, body }) => {
    const { comp, blockid, sp = '' } = Object.fromEntries(url.searchParams);
    if (!sp.includes(method === 'GET' ? 'r' : 'w')) return refusal(403, 'AuthorizationPermissionMismatch');
    const blocks = blobs.get(url.pathname) ?? new Map();
    if (method === 'GET') {
      if (!blocks.size) return refusal(404, 'BlobNotFound');
      return [
        200,
        `<BlockList>${[...blocks.keys()].map((id) => `<Block><Name>${id}</Name></Block>`).join('')}</BlockList>`,
      ];
    }
    if (comp === 'block') {
      if ([...blocks.keys()].some((id) => id.length !== blockid.length)) return refusal(400, 'InvalidBlobOrBlock');
      blobs.set(url.pathname, blocks.set(blockid, body));
    } else if (comp === 'blocklist') {
      const listed = [...String(body).matchAll(/<Latest>(.*?)<\/Latest>/g)].map(([, id]) => blocks.get(id));
      if (listed.includes(undefined)) return refusal(400, 'InvalidBlockList');
      store.set(url.pathname, Buffer.concat(listed));
    } else if (headers['x-ms-blob-type'] === 'BlockBlob') store.set(url.pathname, body);
    else return refusal(400, 'MissingRequiredHeader');
    return [201];
  };
};
