import { register } from 'tsx/esm/api';

// The settings and the test servers are TypeScript, which Node 20 cannot import unaided.
register();
const { config } = await import('./test/support/runner/config.js');

export default config;
