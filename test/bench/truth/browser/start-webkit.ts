import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import type { Programs } from './programs.js';

/** Only the abstract socket belongs to the namespace. One in /tmp could replace that of another display. */
const DISPLAY_FLAGS = ['-displayfd', '1', '-nolisten', 'unix', '-nolisten', 'tcp', '-noreset'];

/** WebKitGTK has no headless mode, so it gets a display of its own. */
export async function startWebKit(programs: Programs, executable: string, url: string): Promise<string> {
  const [number] = await once(programs.start('Xvfb', DISPLAY_FLAGS).stdout!, 'data');
  const variables = {
    DISPLAY: `:${String(number).trim()}`,
    // Compositing without a GPU would take the processor from the upload.
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    GIO_USE_PROXY_RESOLVER: 'dummy',
  };
  programs.start(executable, [url], variables);
  const env = { ...programs.environment, ...variables };
  return execFileSync(executable, ['--version'], { env, encoding: 'utf8', stdio: 'pipe' }).trim();
}
