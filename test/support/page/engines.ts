export const engine = /Firefox\//.test(navigator.userAgent)
  ? 'firefox'
  : /Chrome\//.test(navigator.userAgent)
    ? 'chromium'
    : 'webkit';

/** `it`, for a test that needs the origin's private file system. WebKitGTK has none, and lists it as skipped. */
export const itWithFileSystem = navigator.storage?.getDirectory === undefined ? it.skip : it;
