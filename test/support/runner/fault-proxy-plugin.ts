import type { TestRunnerPlugin } from '@web/test-runner';
import { openFaultProxy } from '../server/fault-proxy.js';
import type { FaultPlan } from '../server/faults.js';

/** Lets browser tests open fault proxies in front of the test servers, and steer each by its origin. */
export function faultProxyPlugin(): TestRunnerPlugin {
  const proxies = new Map<string, Awaited<ReturnType<typeof openFaultProxy>>>();

  async function close(origin: string): Promise<true> {
    await proxies.get(origin)!.close();
    proxies.delete(origin);
    return true;
  }

  const commands = {
    async 'open-proxy'({ port, plan }: { port: number; plan: FaultPlan }) {
      const proxy = await openFaultProxy(port, plan);
      proxies.set(proxy.origin, proxy);
      return proxy.origin;
    },
    'replan-proxy'({ origin, plan }: { origin: string; plan: FaultPlan }) {
      proxies.get(origin)!.replan(plan);
      return true;
    },
    'darken-proxy'({ origin, dark }: { origin: string; dark: boolean }) {
      proxies.get(origin)!.darken(dark);
      return true;
    },
    'list-passages': (origin: string) => proxies.get(origin)!.passages,
    'close-proxy': close,
  };

  return {
    name: 'fault-proxies',
    serverStop: async () => void (await Promise.all([...proxies.keys()].map(close))),
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
