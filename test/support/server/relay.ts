import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** How far the link may fall behind before the relay stops reading, as a router's queue would fill. */
const QUEUE_MS = 60;
const PACKET_BYTES = 16_000;

export interface LinkShape {
  bytesPerSecond: number;
  roundTripMs: number;
}

/** A distant link on loopback: it passes bytes on after half the round trip, and upwards only at the link's rate. */
export async function openRelay(port: number, { bytesPerSecond, roundTripMs }: LinkShape) {
  const sockets = new Set<Socket>();
  let freeAtMs = 0;

  function pass(from: Socket, to: Socket, limited: boolean): void {
    const due: { atMs: number; bytes: Buffer }[] = [];
    const flush = () => {
      while (due.length && due[0].atMs <= performance.now()) to.write(due.shift().bytes);
      if (due.length) setTimeout(flush, due[0].atMs - performance.now());
    };
    from.on('data', (chunk: Buffer) => {
      const nowMs = performance.now();
      if (!due.length) setTimeout(flush, roundTripMs / 2);
      for (let start = 0; start < chunk.length; start += PACKET_BYTES) {
        const bytes = chunk.subarray(start, start + PACKET_BYTES);
        if (limited) freeAtMs = Math.max(freeAtMs, nowMs) + (1000 * bytes.length) / bytesPerSecond;
        due.push({ atMs: (limited ? freeAtMs : nowMs) + roundTripMs / 2, bytes });
      }
      if (!limited || freeAtMs - nowMs < QUEUE_MS) return;
      from.pause();
      setTimeout(() => from.resume(), freeAtMs - nowMs - QUEUE_MS / 2);
    });
    from
      .setNoDelay()
      .on('error', () => {})
      .on('close', () => to.destroy());
    sockets.add(from);
  }

  const relay = createServer((browser) => {
    const server = connect(port, '127.0.0.1');
    pass(browser, server, true);
    pass(server, browser, false);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  return {
    port: (relay.address() as AddressInfo).port,
    close() {
      for (const socket of sockets) socket.destroy();
      relay.close();
    },
  };
}
