import type { IncomingMessage, ServerResponse } from 'node:http';
import { activeStorage } from './active-storage.js';
import { azure } from './azure.js';
import { blueimp, cloudinary } from './content-range.js';
import { filepond } from './filepond.js';
import { serveMulter, type MulterMemory } from './multer.js';
import { hash, serve, type Store } from './store.js';

/** Strict stand-ins for other people's servers, each under `/stand-in/<name>`. They keep their files in memory. */
export function createStandIns() {
  const store: Store = new Map();
  const memory: MulterMemory = { names: [], lists: new Map() };
  const start = () => ({
    'active-storage': activeStorage(store),
    azure: azure(store),
    blueimp: blueimp(store),
    cloudinary: cloudinary(store),
    filepond: filepond(store),
  });
  let handlers = start();
  return {
    handle(request: IncomingMessage, response: ServerResponse) {
      const name = /^\/stand-in\/([\w-]+)/.exec(request.url)[1];
      return name === 'multer'
        ? serveMulter(store, memory, request, response)
        : serve(handlers[name], request, response);
    },
    stored(reference: string) {
      const bytes = store.get(reference);
      return bytes && { size: bytes.length, sha256: hash('sha256', bytes, 'hex') };
    },
    multerNames: () => memory.names,
    restart: () => void (handlers = start()),
  };
}
