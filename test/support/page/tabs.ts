import { afterTest } from './cleanup.js';
import { part, type Widget } from './element.js';

export type TabWindow = Window & typeof globalThis;
export type Tab = Awaited<ReturnType<typeof openTab>>;

/**
 * Opens another page of this origin with a persisting `<upload-progress>`. It is a frame, which has its own modules,
 * locks and requests, and shares storage as a tab does. `prepare` runs before the element is made.
 */
export async function openTab(attributes: Record<string, string | number>, prepare?: (window: TabWindow) => unknown) {
  const frame = Object.assign(document.createElement('iframe'), { src: '/test/support/frames/tab.html' });
  afterTest(() => frame.remove());

  async function load(navigate: () => void, prepareThis = prepare) {
    await new Promise((resolve) => {
      frame.onload = resolve;
      navigate();
    });
    const window = frame.contentWindow as TabWindow;
    await prepareThis?.(window);
    const element = window.document.createElement('upload-progress') as Widget;
    for (const [name, value] of Object.entries({ persist: '', 'no-unload-warning': '', ...attributes })) {
      element.setAttribute(name, String(value));
    }
    window.document.body.append(element);
    await element.updateComplete;
    return { window, element };
  }

  const tab = {
    attributes,
    ...(await load(() => document.body.append(frame))),
    /** Adds files as this page's own `File` objects, as its picker would. */
    add: (...files: File[]) => tab.element.addFiles(files.map((file) => fileIn(tab.window, file))),
    async reload(prepareNext?: typeof prepare) {
      Object.assign(tab, await load(() => tab.window.location.reload(), prepareNext));
    },
    /** Ends the page at once, as a crash does. */
    close: () => frame.remove(),
  };
  return tab;
}

/** A file as another page would be given it. */
export function fileIn(window: TabWindow, file: File): File {
  const copy = new window.File([file], file.name, file);
  return Object.defineProperty(copy, 'webkitRelativePath', { value: file.webkitRelativePath });
}

/** Resolves once the tab has listed whatever it is going to: an upload starts only after that. */
export async function untilRestored(tab: Tab): Promise<void> {
  const [probe] = tab.add(new File([], 'probe.bin'));
  await probe!.finished;
  probe!.remove();
}

/** Writes a file to the origin's private file system, which gives real handles without a dialog. */
export async function writeToDisk(file: File): Promise<void> {
  const folder = await navigator.storage.getDirectory();
  const writable = await (await folder.getFileHandle(file.name, { create: true })).createWritable();
  await file.stream().pipeTo(writable);
  afterTest(() => folder.removeEntry(file.name).catch(() => {}));
}

/** Clicks the tab's browse button, with a picker that chooses this file from the private file system. */
export async function pickWithHandle({ window, element }: Tab, file: File): Promise<void> {
  await writeToDisk(file);
  const folder = await window.navigator.storage.getDirectory();
  Object.assign(window, { showOpenFilePicker: async () => [await folder.getFileHandle(file.name)] });
  part(element, 'browse').click();
}
