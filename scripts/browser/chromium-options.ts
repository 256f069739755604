import { ensureChromium } from './ensure-chromium.js';

/** Keeps the browser's own traffic off the network, where it would disturb a measurement. */
const QUIET_FLAGS = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
];

/** Launch options that suit both Puppeteer and Playwright. */
export async function chromiumOptions(): Promise<{ executablePath: string; args: string[] }> {
  // Chromium refuses to start its sandbox as root.
  const sandboxFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return { executablePath: await ensureChromium(), args: [...QUIET_FLAGS, ...sandboxFlags] };
}
