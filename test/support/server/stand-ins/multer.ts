import { randomUUID } from 'node:crypto';
import multer from 'multer';

export interface MulterMemory {
  names: string[];
  lists: Map<string, object[]>;
}

const parse = multer().any();

/**
 * The real multer, which answers with a list of its files. The query can make it keep only the first few (`keep`), refuse
 * the whole request for one name (`refuse`, `status`), report an error for one (`fault`), or wrap the list (`under`).
 * `memory` has the name of each file that it has stored, and the list for each `Idempotency-Key`, which a repeat gets again.
 */
export function serveMulter(store, memory: MulterMemory, request, response) {
  parse(request, response, (error) => {
    if (error) return response.destroy();
    const {
      keep,
      refuse,
      status = 422,
      fault,
      under,
    } = Object.fromEntries(new URL(request.url, 'http://a').searchParams);
    const send = (code, body) =>
      response.writeHead(code, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    if (request.files.some(({ originalname }) => originalname === refuse))
      return send(Number(status), { error: 'Not that one.' });
    const paths = [request.body.relativePath].flat();
    const keepFile = ({ originalname, size, buffer }, index) => {
      if (originalname === fault) return { originalname, error: 'It has a virus.' };
      const id = randomUUID();
      store.set(id, buffer);
      memory.names.push(originalname);
      return { id, originalname, size, fields: { album: request.body.album, relativePath: paths[index] } };
    };
    const key = request.headers['idempotency-key'];
    const list = memory.lists.get(key) ?? request.files.slice(0, keep).map(keepFile);
    if (key) memory.lists.set(key, list);
    send(200, under ? { [under]: list } : list);
  });
}
