import { spawnSync } from 'node:child_process';

/** This machine cannot make a link as asked. The message says what it lacks. */
export class UnsupportedError extends Error {}

export const NEEDS =
  'This benchmark shapes a link between network namespaces. It needs Linux with veth and tbf, `ip` and `tc` ' +
  '(the iproute2 package), and root (in a container: CAP_SYS_ADMIN and CAP_NET_ADMIN).';

export function requireTools(): void {
  if (process.platform !== 'linux') throw new UnsupportedError(`${NEEDS}\nThis is not Linux.`);
  for (const tool of ['ip', 'tc']) {
    if (spawnSync(tool, ['-V']).error) throw new UnsupportedError(`${NEEDS}\n\`${tool}\` is not on the PATH.`);
  }
}
