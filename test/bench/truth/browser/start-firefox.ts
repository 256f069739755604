import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Programs } from './programs.js';

const PREFERENCES = {
  // The namespace has no way to the internet, which must not count as being offline or behind a portal.
  'network.manage-offline-status': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  // A new profile would open pages and dialogs over ours, and call home.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.newtabpage.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'app.normandy.enabled': false,
  'dom.push.connection.enabled': false,
};

/** Timers keep their default precision of 1 ms: it is what a page gets, and a trace holds no finer time. */
export async function startFirefox(programs: Programs, executable: string, url: string): Promise<string> {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(programs.home, 'user.js'), lines.join(''));
  programs.start(executable, ['--headless', '--no-remote', '--profile', programs.home, url]);
  return execFileSync(executable, ['--version'], { env: programs.environment, encoding: 'utf8', stdio: 'pipe' }).trim();
}
