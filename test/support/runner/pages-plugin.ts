import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import type { TestRunnerPlugin } from '@web/test-runner';
import { build } from 'esbuild';
import { buildApp } from '../../../scripts/size/first-load.js';

interface Page {
  html: string;
  headers?: Record<string, string>;
}

/** React comes as CommonJS, and only its development build does what StrictMode is for. */
async function bundleReact(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: ['test/support/apps/react-client.ts'],
    define: { 'process.env.NODE_ENV': '"development"' },
    bundle: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0]!.text;
}

/** Whole pages with headers of their own, the scripts that they load, and rendering on the server. */
export function pagesPlugin(): TestRunnerPlugin {
  const files = new Map<string, { body: string; type: string; headers?: Page['headers'] }>();
  let built: Promise<string> | undefined;

  const commands = {
    'create-page'({ html, headers }: Page) {
      const path = `/pages/${randomUUID()}`;
      files.set(path, { body: html, type: 'html', headers });
      return path;
    },
    /** Builds the element as a Vite application would, and returns the URL of its entry. */
    'build-element': () =>
      (built ??= buildApp('src/index.ts', { base: '/pages/' }).then((bundle) => {
        for (const file of bundle) {
          files.set(`/pages/${file.fileName}`, { body: 'code' in file ? file.code : String(file.source), type: 'js' });
        }
        return `/pages/${bundle[0].fileName}`;
      })),
    /** In a process of its own, because React calls methods that the runner's stand-in for the console lacks. */
    async 'render-on-server'({ renderer, props }: { renderer: string; props: object }) {
      const script = ['--import', 'tsx', 'test/support/apps/render-on-server.ts'];
      return (await promisify(execFile)(process.execPath, [...script, renderer, JSON.stringify(props)])).stdout;
    },
  };

  return {
    name: 'pages',
    serverStart({ app }) {
      app.middleware.unshift(async (context, next) => {
        if (context.path === '/pages/react.js' && !files.has(context.path)) {
          files.set(context.path, { body: await bundleReact(), type: 'js' });
        }
        const file = files.get(context.path);
        if (!file) return next();
        context.set(file.headers ?? {});
        Object.assign(context, { type: file.type, body: file.body });
      });
    },
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
