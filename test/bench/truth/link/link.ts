import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import type { Conditions } from '../scenarios/scenario.js';
import { NEEDS, UnsupportedError } from './requirements.js';

export const SERVER_ADDRESS = '10.0.2.2';

function execute(command: string): void {
  const [tool, ...parameters] = command.split(' ');
  execFileSync(tool!, parameters, { stdio: 'pipe' });
}

/**
 * Three network namespaces in a row, none of them joined to the host. The router does the shaping, because a qdisc on
 * the sender would push back on the socket and hide the buffers that mislead a meter.
 */
export class Link {
  readonly #prefix = `truth-${process.pid}-${randomBytes(3).toString('hex')}`;
  readonly browser = `${this.#prefix}-browser`;
  readonly router = `${this.#prefix}-router`;
  readonly server = `${this.#prefix}-server`;
  readonly #created: string[] = [];
  readonly #conditions: Conditions;
  #timers: NodeJS.Timeout[] = [];

  constructor(conditions: Conditions) {
    this.#conditions = conditions;
  }

  /** Call `close()` afterwards, even when this throws. */
  open(): void {
    try {
      this.#connect();
      this.#shape(this.#conditions.link[0]![1]);
    } catch (error) {
      throw new UnsupportedError(`${NEEDS}\n${(error as Error).message.trim()}`);
    }
    const { congestion = 'cubic' } = this.#conditions;
    try {
      execute(`ip -n ${this.browser} route add default via 10.0.1.1 congctl ${congestion}`);
    } catch {
      throw new UnsupportedError(`The kernel lacks ${congestion} congestion control (module tcp_${congestion}).`);
    }
  }

  /** Goes through the link's steps, counting from `startAt` on the clock of `Date.now()`. Settles only on failure. */
  play(startAt: number): Promise<never> {
    return new Promise((_, reject) => {
      const step = (mbit: number) => {
        try {
          this.#shape(mbit);
        } catch (error) {
          reject(error);
        }
      };
      this.#timers = this.#conditions.link
        .slice(1)
        .map(([second, mbit]) => setTimeout(step, startAt + second * 1000 - Date.now(), mbit));
    });
  }

  close(): void {
    this.#timers.forEach(clearTimeout);
    for (const namespace of this.#created.splice(0)) execute(`ip netns delete ${namespace}`);
  }

  #connect(): void {
    const { browser, router, server } = this;
    for (const namespace of [browser, router, server]) {
      execute(`ip netns add ${namespace}`);
      this.#created.push(namespace);
      execute(`ip -n ${namespace} link set lo up`);
    }
    // Without the limit on segments, the router would queue and drop 64 kB at a time, as no real one does.
    execute(`ip -n ${browser} link add uplink gso_max_segs 2 type veth peer name in netns ${router}`);
    execute(`ip -n ${router} link add out type veth peer name downlink netns ${server}`);
    for (const [namespace, device, address] of [
      [browser, 'uplink', '10.0.1.2'],
      [router, 'in', '10.0.1.1'],
      [router, 'out', '10.0.2.1'],
      [server, 'downlink', SERVER_ADDRESS],
    ]) {
      // An IPv6 address would turn up a second later, and Chromium fails its requests when the network changes.
      execute(`ip -n ${namespace} link set dev ${device} addrgenmode none`);
      execute(`ip -n ${namespace} address add ${address}/24 dev ${device}`);
      execute(`ip -n ${namespace} link set dev ${device} up`);
    }
    execute(`ip -n ${server} route add default via 10.0.2.1`);
    execFileSync('ip', ['netns', 'exec', router, 'sh', '-c', 'echo 1 > /proc/sys/net/ipv4/ip_forward'], {
      stdio: 'pipe',
    });
  }

  #shape(mbit: number): void {
    const burst = Math.max(6000, Math.round(500 * mbit));
    // tbf refuses a rate of zero, so an outage is a queue too small for any packet.
    const bucket = `rate ${mbit || 8}mbit burst ${burst} limit ${mbit ? this.#conditions.queueBytes : 1}`;
    execute(`tc -n ${this.router} qdisc replace dev out root tbf ${bucket}`);
  }
}
