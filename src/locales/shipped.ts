const loaders: Record<string, () => Promise<unknown>> = {};

/** Fetches and registers a language of the package, if it has that one. */
export async function loadShipped(language: string): Promise<void> {
  if (Object.hasOwn(loaders, language)) await loaders[language]!();
}
