import { JobHost } from './persistence/background/job-host.js';
import type { HostRequest } from './persistence/background/messages.js';
import { createUploadRunner } from './upload/upload-sender.js';

const hosts = new Map<string, JobHost>();

function hostOf(queue: string): JobHost {
  if (hosts.get(queue)?.closed !== false) hosts.set(queue, new JobHost(queue, createUploadRunner, location.href));
  return hosts.get(queue)!;
}

// A page first names its queue, and is told the id of that queue's host. All else that it sends is for the host.
addEventListener('connect', (event) => {
  const port = (event as MessageEvent).ports[0]!;
  port.onmessage = async ({ data: queue }: MessageEvent<string>) => {
    const host = hostOf(queue);
    port.onmessage = ({ data }: MessageEvent<HostRequest>) => host.handle(data);
    await host.ready;
    port.postMessage(host.id);
  };
});
