import { createHash, type Hash } from 'node:crypto';
import type { RequestListener } from 'node:http';
import type { Readable } from 'node:stream';
import { DataStore, ERRORS, Server, type Upload } from '@tus/server';

/** Keeps no bytes, only their count and digest, so that neither the disk's speed nor its size is the limit. */
class HashingStore extends DataStore {
  override extensions = ['creation'];
  readonly uploads = new Map<string, { upload: Upload; hash: Hash }>();

  constructor(readonly arrived: (upload: Upload, bytes: number) => void) {
    super();
  }

  override async create(upload: Upload) {
    this.uploads.set(upload.id, { upload, hash: createHash('sha256') });
    return upload;
  }

  override async getUpload(id: string) {
    if (!this.uploads.has(id)) throw ERRORS.FILE_NOT_FOUND;
    return this.uploads.get(id)!.upload;
  }

  override async write(body: Readable, id: string) {
    const { upload, hash } = this.uploads.get(id)!;
    for await (const chunk of body) {
      hash.update(chunk);
      upload.offset += chunk.length;
      this.arrived(upload, chunk.length);
    }
    return upload.offset;
  }
}

/** The real tus server at `/upload`, over a store that only hashes. */
export function hashingTusServer(arrived: (upload: Upload, bytes: number) => void = () => {}) {
  const datastore = new HashingStore(arrived);
  const server = new Server({ path: '/upload', datastore });
  const handle: RequestListener = (request, response) => void server.handle(request, response);
  return {
    handle,
    stored(url: string) {
      const { upload, hash } = datastore.uploads.get(url.split('/').pop()!)!;
      return { size: upload.offset, sha256: hash.copy().digest('hex') };
    },
  };
}
