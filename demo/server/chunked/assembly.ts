import { Problem } from '../problem.js';
import type { Draft } from '../storage.js';
import { keepUpload, type Receipt, type Upload } from '../upload.js';

const MAX_EARLY_PIECES = 100;

/** Where a piece lies in its file, counted in chunks from 0 or in bytes. */
export interface Span {
  start: number;
  end: number;
  /** Where the file ends. */
  total: number;
  /** The size of the file, where the format tells it. */
  totalBytes?: number;
}

/** Joins the pieces of one file as they come, so that the last one takes no longer than the others. */
export class Assembly {
  /** Where the next piece must start. */
  position = 0;
  receipt?: Receipt;
  /** It was cancelled, or a piece could not be added. */
  discarded = false;
  touchedAtMs = performance.now();

  #whole?: Draft;
  readonly #early = new Map<number, { span: Span; upload: Upload }>();
  #turn: Promise<unknown> = Promise.resolve();

  has(start: number): boolean {
    return start < this.position || this.#early.has(start);
  }

  /** Takes over the upload's draft. A piece that is here already, as after a lost reply, is dropped. */
  add(span: Span, upload: Upload): Promise<void> {
    this.touchedAtMs = performance.now();
    return this.#inTurn(async () => {
      try {
        if (this.discarded) throw new Problem(410, 'This upload was cancelled.');
        if (this.receipt || this.has(span.start)) return await upload.draft.release();
        if (this.#early.size >= MAX_EARLY_PIECES) throw new Problem(409, 'Too many chunks came before their turn.');
        this.#early.set(span.start, { span, upload });
        await this.#join();
      } catch (error) {
        await upload.draft.release();
        await this.#clear();
        throw error;
      }
    });
  }

  discard(): Promise<void> {
    return this.#inTurn(() => this.#clear());
  }

  async #join(): Promise<void> {
    for (let piece; (piece = this.#early.get(this.position));) {
      const { span, upload } = piece;
      if (this.#whole) await this.#whole.append(upload.draft.read()).then(() => upload.draft.release());
      else this.#whole = upload.draft;
      this.#early.delete(span.start);
      this.position = span.end;
      if (span.end < span.total) continue;

      const { size } = this.#whole;
      if (size !== (span.totalBytes ?? size)) {
        throw new Problem(400, `The chunks add up to ${size} bytes, not ${span.totalBytes}.`);
      }
      this.receipt = keepUpload({ ...upload, draft: this.#whole });
      return this.#releaseDrafts();
    }
  }

  #clear(): Promise<void> {
    this.discarded = true;
    return this.#releaseDrafts();
  }

  async #releaseDrafts(): Promise<void> {
    for (const { upload } of this.#early.values()) await upload.draft.release();
    this.#early.clear();
    await this.#whole?.release();
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(task);
    this.#turn = done.catch(() => {});
    return done;
  }
}
