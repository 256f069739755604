import { randomFile } from './files.js';

/** Fires a drag or paste event that carries a file, text or both. Returns whether it was claimed. */
export function fireWithFile(target: Element, type: string, { file = 'a.bin', text = '' } = {}): boolean {
  const data = new DataTransfer();
  if (file) data.items.add(randomFile(file));
  if (text) data.setData('text/plain', text);
  // Firefox's ClipboardEvent takes no data from its constructor.
  const event = new Event(type, { bubbles: true, cancelable: true, composed: true });
  return !target.dispatchEvent(Object.assign(event, { [type === 'paste' ? 'clipboardData' : 'dataTransfer']: data }));
}
