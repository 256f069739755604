import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import type { TestRunnerPlugin } from '@web/test-runner';
import type { Build } from '../../../scripts/browser/builds.js';
import { CDN_UPLOADER } from './bundle-plugin.js';

interface Page {
  html: string;
  headers?: Record<string, string>;
}

/** Whole pages with headers of their own, the scripts that they load, and rendering on the server. */
export function pagesPlugin(build: Build): TestRunnerPlugin {
  const files = new Map<string, { body: string; type: string; headers?: Page['headers'] }>();
  const removedDeploys = new Set<string>();
  let built: Promise<string> | undefined;

  /** Builds the element as a Vite application would. */
  async function buildElement(): Promise<string> {
    // Loaded on demand because Vite is slow to import.
    const { buildApp } = await import('../../../scripts/size/first-load.js');
    const bundle = await buildApp(build === 'source' ? 'src/index.ts' : 'dist/index.js', { base: '/pages/' });
    for (const file of bundle) {
      files.set(`/pages/${file.fileName}`, { body: 'code' in file ? file.code : String(file.source), type: 'js' });
    }
    return `/pages/${bundle[0].fileName}`;
  }

  const commands = {
    'create-page'({ html, headers }: Page) {
      const path = `/pages/${randomUUID()}`;
      files.set(path, { body: html, type: 'html', headers });
      return path;
    },
    /** Returns the URL of the script that registers the element. */
    'build-element': () => (build === 'cdn' ? CDN_UPLOADER : (built ??= buildElement())),
    /** The same script under a path of its own, so that its modules can be taken away from one page. */
    async 'create-deploy'() {
      const id = randomUUID();
      return { id, url: (await (built ??= buildElement())).replace('/pages/', `/pages/deploy-${id}/`) };
    },
    'remove-deploy': (id: string) => Boolean(removedDeploys.add(id)),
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
        const [prefix = '', deploy] = /deploy-([\w-]+)\//.exec(context.path) ?? [];
        // Not a 404, which the runner would report.
        if (removedDeploys.has(deploy)) return void (context.status = 410);
        const file = files.get(context.path.replace(prefix, ''));
        if (!file) return next();
        context.set(file.headers ?? {});
        Object.assign(context, { type: file.type, body: file.body });
      });
    },
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
