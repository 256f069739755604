import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import type { FaultPlan, Passage } from '../server/faults.js';
import { afterTest } from './cleanup.js';
import { attributesFor, createUploadServer, type Variant } from './protocols.js';
import { eventually } from './wait.js';

export type FaultProxy = Awaited<ReturnType<typeof openProxy>>;

/** Puts a fault proxy in front of a test server's URL. It is an origin of its own, so the server must allow CORS. */
export async function openProxy(targetUrl: string, plan: FaultPlan = {}) {
  const { port, pathname, search } = new URL(targetUrl, location.href);
  const origin = await executeServerCommand<string, object>('open-proxy', { port: Number(port), plan });
  afterTest(() => executeServerCommand('close-proxy', origin));
  const passages = () => executeServerCommand<Passage[], string>('list-passages', origin);

  return {
    origin,
    /** The target URL, by way of the proxy. */
    url: origin + pathname + search,
    /** Every request so far, in order. */
    passages,
    replan: (next: FaultPlan) => executeServerCommand('replan-proxy', { origin, plan: next }),
    darken: (dark = true) => executeServerCommand('darken-proxy', { origin, dark }),
    /** Waits until at least this many faults have struck. */
    untilFaults: (count = 1) =>
      eventually(async () => expect((await passages()).filter(({ fault }) => fault)).to.have.length.at.least(count)),
  };
}

/** A real receiver behind a fault proxy, and the attributes that send to it that way. */
export async function createProxiedServer(variant: Variant, plan?: FaultPlan) {
  const server = await createUploadServer();
  const proxy = await openProxy(server.origin, plan);
  return { server, proxy, attributes: attributesFor(variant, proxy.origin) };
}

/** The declared sizes of the requests' bodies, added up: the most that the browser can have sent. */
export function bodyBytes(passages: Passage[]): number {
  return passages.reduce((bytes, { length }) => bytes + length, 0);
}
