import type { Conditions } from './scenarios/scenario.js';

/** [ms, bytes so far], in order of time. */
export type Arrivals = [number, number][];

export interface FileReading {
  /** The file's index in the scenario. */
  request: number;
  speed: number | null;
  stalled: boolean;
}

/** What a client shows at one moment. Speed is in bytes per second, and time left in seconds. */
export interface Display {
  percent: number | null;
  speed: number | null;
  eta: number | null;
  stalled?: boolean;
  files?: FileReading[];
}

export interface Reading extends Display {
  t: number;
}

export interface RequestEvent {
  t: number;
  request: number;
  type: 'start' | 'progress' | 'response';
  loaded?: number;
  total?: number;
}

export interface PageRecord {
  endMs: number;
  events: RequestEvent[];
  shown: Reading[];
}

export interface ServerRecord {
  received: Arrivals;
  /** By the file's index in the scenario. */
  receivedByRequest: Arrivals[];
}

export type Trace = Conditions & ServerRecord & Omit<PageRecord, 'shown'>;

/** One client's upload in one scenario. Every time is in ms from its start. */
export interface Run {
  trace: Trace;
  shown: Reading[];
}
