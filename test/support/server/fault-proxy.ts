import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { faultPicker, type Fault, type FaultPlan, type Passage } from './faults.js';

const HEAD_END = '\r\n\r\n';

/**
 * A TCP relay to a loopback port that breaks requests by a plan. It reads just enough HTTP to tell them apart, and
 * leaves `Host` alone, so URLs that a server derives from it lead through the proxy too.
 */
export async function openFaultProxy(targetPort: number, plan: FaultPlan = {}) {
  const passages: Passage[] = [];
  const sockets = new Set<Socket>();
  let pickFault = faultPicker(plan);
  let dark = false;

  function track(socket: Socket): Socket {
    sockets.add(socket);
    return socket.on('close', () => sockets.delete(socket)).on('error', () => {});
  }

  const relay = createServer({ noDelay: true }, (client) => {
    if (dark) return reset(track(client));
    const server = track(connect({ port: targetPort, host: '127.0.0.1', noDelay: true }));
    new Connection(track(client), server, Boolean(plan.keepAlive), (passage) => {
      passages.push(passage);
      return pickFault(passage);
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');

  return {
    origin: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    passages,
    replan(next: FaultPlan) {
      pickFault = faultPicker((plan = next));
    },
    /** While dark, every connection is reset, old or new. */
    darken(isDark: boolean) {
      dark = isDark;
      if (dark) sockets.forEach(reset);
    },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(relay.close(), 'close');
    },
  };
}

function reset(socket: Socket): void {
  if (socket.connecting || socket.writableEnded) socket.destroy();
  else if (!socket.destroyed) socket.resetAndDestroy();
}

/** One browser connection and its twin to the server. Browsers send one request at a time, each with a length. */
class Connection {
  #head = Buffer.alloc(0);
  #passage?: Passage;
  #fault?: Fault;
  /** The browser hears nothing more from the server. */
  #severed = false;

  constructor(
    readonly client: Socket,
    readonly server: Socket,
    readonly keepAlive: boolean,
    readonly admit: (passage: Passage) => Fault | undefined,
  ) {
    client.on('data', (data) => this.#fromClient(data));
    server.on('data', (data) => this.#fromServer(data));
    server.on('drain', () => this.#severed || client.resume());
    client.on('close', () => server.destroy());
    server.on('close', () => this.#severed || client.resume().end());
  }

  #fromClient(data: Buffer): void {
    if (this.#passage && this.#passage.bytes < this.#passage.length) return this.#relayBody(data);
    this.#head = Buffer.concat([this.#head, data]);
    const end = this.#head.indexOf(HEAD_END);
    if (end < 0) return;
    let head = this.#head.toString('latin1', 0, end);
    const body = this.#head.subarray(end + HEAD_END.length);
    this.#head = Buffer.alloc(0);
    this.#fault = this.admit((this.#passage = parseHead(head)));
    if (!this.keepAlive) head = head.replace(/^connection: .*/im, 'Connection: close');
    if (!this.#intercepted) this.server.write(head + HEAD_END, 'latin1');
    this.#relayBody(body);
  }

  get #intercepted(): boolean {
    return this.#fault?.kind === 'answer' && !this.#fault.delivered;
  }

  #relayBody(data: Buffer): void {
    const passage = this.#passage!;
    const fault = this.#fault;
    let breakAt = fault && 'at' in fault ? Math.floor(fault.at * passage.length) : Infinity;
    if (fault?.kind === 'flip') {
      const index = breakAt - passage.bytes;
      if (index >= 0 && index < data.length) {
        data[index]! ^= 1;
        passage.fault = fault;
      }
      breakAt = Infinity;
    }
    const piece = data.subarray(0, Math.min(data.length, breakAt - passage.bytes));
    passage.bytes += piece.length;
    if (!this.#intercepted && this.server.writable && !this.server.write(piece)) this.client.pause();
    if (passage.bytes === breakAt || (this.#intercepted && passage.bytes === passage.length)) this.#strike();
  }

  #fromServer(data: Buffer): void {
    const passage = this.#passage;
    if (passage) passage.status ??= Number(data.toString('latin1', 9, 12));
    if (this.#severed) return;
    if (this.#fault && !('at' in this.#fault)) this.#strike();
    else this.client.write(data);
  }

  #strike(): void {
    const { client, server } = this;
    const passage = this.#passage!;
    const fault = (passage.fault = this.#fault!);
    this.#severed = true;
    if (fault.kind === 'stall') client.pause();
    else if (fault.kind === 'answer') client.resume().end(gatewayReply(fault.status, passage));
    else if (fault.kind !== 'withhold-reply') [client, server].forEach(reset);
  }
}

function parseHead(head: string): Passage {
  const [first, ...lines] = head.split('\r\n');
  const [method, target] = first!.split(' ') as [string, string];
  const pairs = lines.map((line) => /^([^:]*):\s*(.*)/.exec(line)!);
  const headers = Object.fromEntries(pairs.map(([, name, value]) => [name!.toLowerCase(), value!]));
  return { method, target, headers, length: Number(headers['content-length'] ?? 0), bytes: 0 };
}

function gatewayReply(status: number, { headers }: Passage): string {
  const lines = [
    `HTTP/1.1 ${status} Fault`,
    `Access-Control-Allow-Origin: ${headers.origin ?? '*'}`,
    'Access-Control-Allow-Credentials: true',
    'Content-Length: 0',
    'Connection: close',
  ];
  return lines.join('\r\n') + HEAD_END;
}
