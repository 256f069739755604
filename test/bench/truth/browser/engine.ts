import type { Settings } from '../page/client.js';
import type { PageRecord } from '../run.js';
import type { Site } from './site.js';

export const ENGINES = ['chromium', 'firefox', 'webkit'] as const;

export type Engine = (typeof ENGINES)[number];

export interface Browser {
  engine: Engine;
  executable: string;
}

export interface Job {
  browser: Browser;
  site: Site;
  /** Where the site is, if the browser's own loopback is not to serve it. */
  siteOrigin?: string;
  /** The files to upload. */
  paths: string[];
  settings: Settings;
  /** Where the browser may keep its profile. It is deleted after the run. */
  directory: string;
}

/** One browser with one page, for one upload. */
export interface Session {
  /** Resolves with the browser's version, once the page has its files. */
  open(job: Job): Promise<string>;
  measure(startAt: number): Promise<PageRecord>;
  /** May be called at any moment, even during `open()`. */
  close(): Promise<unknown>;
}
