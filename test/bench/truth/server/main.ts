import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createHttp2Server } from '../../../support/server/http2.js';
import { startNginx } from '../../../support/server/nginx.js';
import { siteHandler } from '../browser/serve-site.js';
import type { Site } from '../browser/site.js';
import { answerCalls } from '../link/answer-calls.js';
import { SERVER_ADDRESS } from '../link/link.js';
import type { Scenario } from '../scenarios/scenario.js';
import { ArrivalLog } from './arrival-log.js';
import { receivers } from './receivers.js';

const log = new ArrivalLog();

answerCalls({
  async listen({ scenario, site }: { scenario: Scenario; site: Site }) {
    const handler = siteHandler(site, await receivers[scenario.receiver ?? 'sink']!(scenario, log));
    const secure = scenario.http2 === 'node';
    const server = secure
      ? createHttp2Server(handler)
      : createServer({ requestTimeout: 0, keepAliveTimeout: 60_000 }, handler);
    await once(server.listen(0, SERVER_ADDRESS), 'listening');
    const origin = `${secure ? 'https' : 'http'}://${SERVER_ADDRESS}:${(server.address() as AddressInfo).port}`;
    if (scenario.http2 !== 'nginx') return origin;
    // Unbuffered, so that the log sees each byte when nginx does.
    const proxy = `proxy_pass ${origin}; proxy_http_version 1.1; proxy_request_buffering off;`;
    const config = `client_max_body_size 0; location / { ${proxy} }`;
    return (await startNginx({ server: config, http2: true, address: SERVER_ADDRESS })).origin;
  },
  record: (startAt: number) => log.since(startAt),
});
