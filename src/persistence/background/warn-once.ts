const warned = new Set<string>();

/** Tells the developer, once for each reason, why files are sent as ordinary uploads. */
export function warnOnce(reason: string): void {
  if (!warned.has(reason))
    console.warn(`upload-progress: "background" leaves the upload in this page, because ${reason}`);
  warned.add(reason);
}
