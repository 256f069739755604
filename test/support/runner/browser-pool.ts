import type { BrowserLauncher, TestSession } from '@web/test-runner';

/** The methods by which the runner's own commands reach a page. Each takes the session's id first. */
const SESSION_METHODS = [
  'getBrowserUrl',
  'getPage',
  'resetMouse',
  'sendKeys',
  'sendMouseClick',
  'sendMouseDown',
  'sendMouseMove',
  'sendMouseUp',
];

/**
 * Runs as many test files at once as it has browsers. Tabs of one browser would not do: they share storage, locks and
 * the clipboard, and only the one in front has the focus and animation frames.
 */
export class BrowserPool implements BrowserLauncher {
  readonly name: string;
  readonly type: string;
  readonly concurrency: number;
  readonly #browsers: BrowserLauncher[];
  readonly #bySession = new Map<string, BrowserLauncher>();

  constructor(name: string, browsers: BrowserLauncher[]) {
    this.name = name;
    this.type = browsers[0]!.type;
    this.concurrency = browsers.length;
    this.#browsers = browsers;
    for (const method of SESSION_METHODS) {
      this[method] = (id: string, ...rest: unknown[]) => this.browserOf(id)[method](id, ...rest);
    }
  }

  declare getBrowserUrl: BrowserLauncher['getBrowserUrl'];

  browserOf(sessionId: string): BrowserLauncher {
    const browser = this.#bySession.get(sessionId);
    if (!browser) throw new Error(`No browser runs the session ${sessionId}.`);
    return browser;
  }

  async initialize(...settings: Parameters<NonNullable<BrowserLauncher['initialize']>>) {
    await Promise.all(this.#browsers.map((browser) => browser.initialize?.(...settings)));
  }

  startSession(sessionId: string, url: string) {
    const busy = [...this.#bySession.values()];
    const browser = this.#browsers.find((candidate) => !busy.includes(candidate))!;
    this.#bySession.set(sessionId, browser);
    return browser.startSession(sessionId, url);
  }

  startDebugSession(sessionId: string, url: string) {
    return this.#browsers[0]!.startDebugSession(sessionId, url);
  }

  isActive(sessionId: string) {
    return this.#bySession.has(sessionId);
  }

  async stopSession(sessionId: string) {
    try {
      return await this.browserOf(sessionId).stopSession(sessionId);
    } finally {
      this.#bySession.delete(sessionId);
    }
  }

  async stop() {
    await Promise.all(this.#browsers.map((browser) => browser.stop?.()));
  }
}

/** The browser that runs a test file. */
export function browserOf<Launcher extends BrowserLauncher>({ browser, id }: Pick<TestSession, 'browser' | 'id'>) {
  return (browser as BrowserPool).browserOf(id) as Launcher;
}
