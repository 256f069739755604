import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';

const HOST = '127.0.0.1';
const DEFAULT_PORT = 5173;

/** Returns the server's URL. A port that was asked for is never swapped for another; the default is. */
export async function listenOnLoopback(server: Server, portSetting: string | undefined): Promise<string> {
  if (portSetting && !(/^\d+$/.test(portSetting) && Number(portSetting) <= 65535)) {
    throw new Error(`PORT must be a number from 0 to 65535, not "${portSetting}".`);
  }
  try {
    await once(server.listen(Number(portSetting || DEFAULT_PORT), HOST), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    if (portSetting) throw new Error(`Port ${portSetting} is in use. Set another PORT, or none.`, { cause: error });
    await once(server.listen(0, HOST), 'listening');
  }
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
