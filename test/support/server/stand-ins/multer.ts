import { randomUUID } from 'node:crypto';
import multer from 'multer';

const parse = multer().any();

/**
 * The real multer, which answers with a list of its files. The query can make it keep only the first few (`keep`), refuse
 * the whole request for one name (`refuse`, `status`), report an error for one (`fault`), or wrap the list (`under`).
 */
export function serveMulter(store, request, response) {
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
    const list = request.files.slice(0, keep).map(({ originalname, size, buffer }, index) => {
      if (originalname === fault) return { originalname, error: 'It has a virus.' };
      const id = randomUUID();
      store.set(id, buffer);
      return { id, originalname, size, fields: { album: request.body.album, relativePath: paths[index] } };
    });
    send(200, under ? { [under]: list } : list);
  });
}
