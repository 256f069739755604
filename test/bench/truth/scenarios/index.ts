import { heldOutScenarios } from './held-out.js';
import { probedScenarios } from './probed.js';
import { protocolScenarios } from './protocols.js';
import { tracedScenarios } from './traced.js';

export const scenarios = [...tracedScenarios, ...protocolScenarios, ...heldOutScenarios, ...probedScenarios];
