import { protocolScenarios } from './protocols.js';
import type { Scenario } from './scenario.js';
import { tracedScenarios } from './traced.js';

/** A scenario over HTTP/2, to a server that does nothing to help: without `probe`, and with it. */
function overHttp2(name: string, http2: Scenario['http2'] = 'node'): Scenario[] {
  const base = [...tracedScenarios, ...protocolScenarios].find((scenario) => scenario.name === name)!;
  const attributes = { ...base.attributes, 'progress-endpoint': '' };
  const plain = { ...base, http2, attributes, name: `${name}+${http2 === 'node' ? 'h2' : http2}` };
  return [plain, { ...plain, name: `${plain.name}+probe`, attributes: { ...attributes, probe: '' } }];
}

export const probedScenarios: Scenario[] = [
  ...['deep-buffer', 'steady', 'slow', 'steps', 'outage', 'parallel', 'photos', 'fast+chunked'].flatMap((name) =>
    overHttp2(name),
  ),
  ...overHttp2('deep-buffer', 'nginx'),
];
