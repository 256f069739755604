import { loadWithRetries, onDemand } from '../platform/on-demand.js';

const loaders: Record<string, () => Promise<{ strings: unknown }>> = {
  ar: () => import('./tags/ar.js'),
  de: () => import('./tags/de.js'),
  es: () => import('./tags/es.js'),
  fr: () => import('./tags/fr.js'),
  hi: () => import('./tags/hi.js'),
  it: () => import('./tags/it.js'),
  ja: () => import('./tags/ja.js'),
  ko: () => import('./tags/ko.js'),
  pt: () => import('./tags/pt.js'),
  ru: () => import('./tags/ru.js'),
  tr: () => import('./tags/tr.js'),
  zh: () => import('./tags/zh.js'),
};

/** Fetches and registers a language of the package, if it has that one. */
export async function loadShipped(language: string): Promise<void> {
  if (Object.hasOwn(loaders, language)) await loadWithRetries(onDemand(loaders[language]!, 'strings'));
}
