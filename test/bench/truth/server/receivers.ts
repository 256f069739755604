import type { RequestListener } from 'node:http';
import { hashingTusServer } from '../../harness/hashing-tus.js';
import type { Scenario } from '../scenarios/scenario.js';
import type { ArrivalLog } from './arrival-log.js';
import { createSink } from './sink.js';

/** Takes a scenario's uploads, and tells the log of each byte as it arrives. */
export type Receiver = (scenario: Scenario, log: ArrivalLog) => RequestListener | Promise<RequestListener>;

const createTus: Receiver = (_scenario, log) =>
  hashingTusServer(({ metadata }, bytes) => {
    log.add(bytes);
    log.attribute(Number(/\d+/.exec(metadata!.filename!)), bytes);
  }).handle;

export const receivers: Record<string, Receiver> = { sink: createSink, tus: createTus };
