import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

/** A user's shell has none of what `npm run` and Vitest add, and `NODE_ENV` changes how Vite builds. */
export const userEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(NODE_ENV$|VITEST|FORCE_COLOR$|npm_config_(local_prefix|loglevel)$|GIT_(DIR|INDEX_FILE)$)/.test(name),
    ),
  ),
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
};

/** Runs a command line and returns what it printed. If it fails, the error has all of that. */
export async function run(command: string, cwd = process.cwd()): Promise<string> {
  const child = spawn(command, { cwd, shell: true, env: userEnvironment, stdio: ['ignore', 'pipe', 'pipe'] });
  const [output, errors, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (status !== 0) throw new Error(`"${command}" failed:\n${output}${errors}`);
  return output + errors;
}
