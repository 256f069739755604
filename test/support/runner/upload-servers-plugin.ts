import type { TestRunnerPlugin } from '@web/test-runner';
import { startUploadServer, type UploadServer } from '../server/upload-server.js';

/** Starts a receiver of every protocol for a test, and lets the test call its methods. */
export function uploadServersPlugin(): TestRunnerPlugin<{ origin: string; method: string; input: never }> {
  const servers = new Map<string, UploadServer>();

  return {
    name: 'upload-servers',
    async serverStop() {
      for (const server of servers.values()) await server.close();
    },
    async executeCommand({ command, payload }) {
      if (command === 'start-upload-server') {
        const server = await startUploadServer(payload!.input);
        servers.set(server.origin, server);
        return server.origin;
      }
      if (command !== 'call-upload-server') return undefined;
      const { origin, method, input } = payload!;
      const server = servers.get(origin)!;
      if (method === 'close') servers.delete(origin);
      // The runner takes a command with no result for an unknown one.
      return (await server[method as Exclude<keyof UploadServer, 'origin'>](input)) ?? true;
    },
  };
}
