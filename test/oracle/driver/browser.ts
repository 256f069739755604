/**
 * One tab of a real browser. No method waits for a navigation or keeps a handle, because a document can be replaced
 * with no navigation that the automation hears of. Poll for what you expect.
 */
export interface Browser {
  open(url: string): Promise<void>;
  /** The function travels as text, and its arguments and result as JSON. Rejects if the document goes meanwhile. */
  evaluate<Args extends unknown[], Result>(script: (...args: Args) => Result, ...args: Args): Promise<Awaited<Result>>;
  /** Replaces the input's files, as its dialog does. */
  chooseFiles(selector: string, paths: string[]): Promise<void>;
  click(selector: string): Promise<void>;
  /** Types at the end of the field, and then presses the key. */
  type(selector: string, text: string, key: Key): Promise<void>;
  back(): Promise<void>;
  reload(): Promise<void>;
  /** The dialogs since the last call. Each was accepted. */
  takeDialogs(): string[];
  /** The finished downloads since the last call. */
  takeDownloads(): Download[];
  close(): Promise<void>;
}

export type Key = 'Enter' | 'Tab';

export interface Download {
  name: string;
  bytes: Buffer;
}

/** What each kind of automation supplies. The rest of a `Browser` is made from it. */
export interface Automation extends Pick<Browser, 'chooseFiles' | 'close'> {
  evaluate(expression: string): Promise<unknown>;
  clickAt(x: number, y: number): Promise<void>;
  type(text: string, key: Key): Promise<void>;
  dialogs: string[];
}
