import { createHash } from 'node:crypto';

/** What the fault proxy does to one request. `at` is a share of the request's body, from 0 to 1. */
export type Fault =
  /** Resets both connections. */
  | { kind: 'cut'; at: number }
  /** Stops reading, and keeps both connections open. */
  | { kind: 'stall'; at: number }
  /** Changes one bit of the body, and delivers the request and its reply. */
  | { kind: 'flip'; at: number }
  /** Delivers the request, and resets the connection in place of the reply. */
  | { kind: 'lose-reply' }
  /** Delivers the request, and says nothing more. */
  | { kind: 'withhold-reply' }
  /** Answers in the server's place, as a gateway does. With `delivered`, the server has acted on the request. */
  | { kind: 'answer'; status: number; delivered?: boolean };

/** A fault for the requests that match. Preflights never do. The first rule with a fault left to give wins. */
export interface Rule {
  fault: Fault;
  /** A pattern for the method and target, such as `^PATCH ` or `/complete`. */
  match?: string;
  /** Only requests with a body of at least this many bytes. */
  leastBytes?: number;
  /** Spares this many matching requests first. */
  skip?: number;
  /** Default: 1. */
  times?: number;
}

/** Faults of every kind, by chance. The same seed gives the same faults to the same run of requests. */
export interface Chaos {
  seed: string;
  /** The share of requests that meet a fault. */
  rate: number;
  /** A pattern for the method and target of requests to leave alone. */
  spare?: string;
}

export interface FaultPlan {
  rules?: Rule[];
  chaos?: Chaos;
  /** Lets connections be reused. When such a one fails, browsers send the request again unasked. */
  keepAlive?: boolean;
}

/** What the proxy saw of one request. */
export interface Passage {
  method: string;
  target: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** The declared size of the body, and how much of it the proxy has read. */
  length: number;
  bytes: number;
  /** Set once the fault has struck. */
  fault?: Fault;
  /** The server's own status, whether or not it reached the browser. */
  status?: number;
}

/** Returns the function that picks each request's fault. */
export function faultPicker({ rules = [], chaos }: FaultPlan): (passage: Passage) => Fault | undefined {
  const counts = new Map<Rule, number>();
  const random = seededRandom(chaos?.seed ?? '');

  return ({ method, target, length }) => {
    if (method === 'OPTIONS') return;
    for (const rule of rules) {
      const { fault, match = '', leastBytes = 0, skip = 0, times = 1 } = rule;
      if (length < leastBytes || !new RegExp(match).test(`${method} ${target}`)) continue;
      const earlier = counts.get(rule) ?? 0;
      counts.set(rule, earlier + 1);
      if (earlier >= skip && earlier < skip + times) return fault;
    }
    if (!chaos || (chaos.spare && new RegExp(chaos.spare).test(`${method} ${target}`))) return;
    if (random() < chaos.rate) return randomFault(random);
  };
}

function randomFault(random: () => number): Fault {
  const oneOf = <Item>(items: Item[]) => items[Math.floor(random() * items.length)]!;
  const status = oneOf([500, 502, 503, 504]);
  return oneOf<Fault>([
    { kind: 'cut', at: random() },
    { kind: 'cut', at: oneOf([0, 1]) },
    { kind: 'stall', at: random() },
    { kind: 'lose-reply' },
    { kind: 'withhold-reply' },
    { kind: 'answer', status },
    { kind: 'answer', status, delivered: true },
  ]);
}

function seededRandom(seed: string): () => number {
  let drawn = 0;
  return () => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32BE() / 2 ** 32;
}
