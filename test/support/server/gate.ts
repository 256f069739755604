import { EventEmitter, once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { pipeline } from 'node:stream';

/**
 * A TCP relay that lets each connection send only so many bytes to a loopback server. The rest waits in socket
 * buffers, as behind a router's deep queue: the browser calls it sent, and the server does not have it.
 */
export async function openGate(targetOrigin: string, allowedBytes: number) {
  const changes = new EventEmitter();
  const sockets = new Set<Socket>();

  async function* limit(source: AsyncIterable<Buffer>) {
    let passedBytes = 0;
    for await (let chunk of source) {
      while (chunk.length) {
        while (passedBytes >= allowedBytes) await once(changes, 'allow');
        const piece = chunk.subarray(0, allowedBytes - passedBytes);
        passedBytes += piece.length;
        chunk = chunk.subarray(piece.length);
        yield piece;
      }
    }
  }

  const relay = createServer((client) => {
    const server = connect(Number(new URL(targetOrigin).port), '127.0.0.1');
    sockets.add(client).add(server);
    pipeline(client, limit, server, (error) => error && client.destroy());
    server.on('error', () => client.destroy()).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');

  return {
    origin: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    allow(bytes: number) {
      allowedBytes = bytes;
      changes.emit('allow');
    },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(relay.close(), 'close');
    },
  };
}
