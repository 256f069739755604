import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { createServer as createViteServer } from 'vite';
import { createAlbum } from './album.js';
import { createDownloads } from './downloads.js';
import { listenOnLoopback } from './listen.js';
import { createReceiver } from './receiver.js';
import { createSubmissions } from './submissions.js';

// Loopback is so fast that there would be no meter to watch.
const MEGABYTES_PER_SECOND = 10;

const directory = fileURLToPath(new URL('../uploads', import.meta.url));
const receiver = createReceiver({ directory, conditions: { bytesPerSecond: MEGABYTES_PER_SECOND * 1e6 } });
const downloads = createDownloads(MEGABYTES_PER_SECOND * 1e6);

// Node would end any upload after 300 s. Turning that off also turns off the limit on headers, unless it is given.
const server = createServer({ requestTimeout: 0, headersTimeout: 60_000 });

const vite = await createViteServer({
  configFile: fileURLToPath(new URL('../../vite.config.ts', import.meta.url)),
  server: { middlewareMode: true, ws: { server } },
  // As a plugin, the receiver sits behind Vite's checks of Host and Origin.
  plugins: [
    {
      name: 'receiver',
      configureServer: (demo) => {
        const album = createAlbum(MEGABYTES_PER_SECOND * 1e6, (path, html) => demo.transformIndexHtml(path, html));
        demo.middlewares.use(receiver).use(downloads).use(createSubmissions()).use(album);
      },
    },
  ],
});
server.on('request', vite.middlewares);

// Dying of a signal would skip the exit listener that deletes partial files.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

try {
  const url = await listenOnLoopback(server, process.env.PORT);
  console.log(`Demo:    ${url}`);
  console.log(`Uploads: ${directory}`);
  console.log(`The link is slowed to ${MEGABYTES_PER_SECOND} MB/s; change that on the page.`);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
