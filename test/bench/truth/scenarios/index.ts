import { heldOutScenarios } from './held-out.js';
import { tracedScenarios } from './traced.js';

export const scenarios = [...tracedScenarios, ...heldOutScenarios];
