import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { answerCalls } from '../link/answer-calls.js';
import { SERVER_ADDRESS } from '../link/link.js';
import type { Scenario } from '../scenarios/scenario.js';
import { ArrivalLog } from './arrival-log.js';
import { receivers } from './receivers.js';

const log = new ArrivalLog();

answerCalls({
  async listen(scenario: Scenario) {
    const handler = await receivers[scenario.receiver ?? 'sink']!(scenario, log);
    const server = createServer({ requestTimeout: 0, keepAliveTimeout: 60_000 }, handler).listen(0, SERVER_ADDRESS);
    await once(server, 'listening');
    return `http://${SERVER_ADDRESS}:${(server.address() as AddressInfo).port}`;
  },
  record: (startAt: number) => log.since(startAt),
});
