import { brokenRule, tooManyError } from './intake/rules.js';
import type { Attempt } from './queue/attempt.js';
import type { ListenerMethod, UploadEventMap } from './queue/events.js';
import type { TransferOptions } from './queue/options.js';
import { Queue } from './queue/queue.js';
import { Transfer } from './queue/transfer.js';
import type { TransferResponse } from './queue/transport.js';
import { transportFor } from './transports/protocols.js';

/** Past this a list costs more memory than a page should ask for. */
const MOST_FILES = 200_000;

const namedQueues = new Map<string, TransferQueue>();

/** Uploads files, with or without a view. It is where the queue meets the rules and the protocols. */
export class TransferQueue extends Queue {
  declare addEventListener: ListenerMethod<UploadEventMap>;
  declare removeEventListener: ListenerMethod<UploadEventMap>;

  /** The queue that elements with this `queue` attribute share. It lives as long as the page. */
  static named(name: string): TransferQueue {
    if (!namedQueues.has(name)) namedQueues.set(name, new TransferQueue());
    return namedQueues.get(name)!;
  }

  constructor(options: TransferOptions = {}) {
    super('upload', options);
  }

  /** Adds files, and returns the transfers of those that joined. The others are told of by `upload-reject`. */
  addFiles(files: Iterable<File> | ArrayLike<File>): Transfer[] {
    return this.take(files);
  }

  /** @internal Adds files under the options of one element. */
  take(files: Iterable<File> | ArrayLike<File>, scope?: TransferOptions): Transfer[] {
    const list = Array.from(files);
    if (files instanceof Blob || !list.every((file) => file instanceof File)) {
      throw new TypeError('addFiles() takes a list of File objects.');
    }
    if (this.occupied + list.length > MOST_FILES) {
      // One refusal for the lot: an event for each would freeze the page, and a part would pass for the whole.
      this.emit('reject', { file: list[0]!, error: tooManyError(MOST_FILES), count: list.length });
      return [];
    }
    const options = this.optionsFor(scope);
    const { maxFiles = Infinity } = options;
    const joined: Transfer[] = [];
    for (const file of list) {
      const upload = new Transfer(this, file, scope);
      const error = brokenRule(upload, options) ?? (this.occupied < maxFiles ? undefined : tooManyError(maxFiles));
      if (error) this.emit('reject', { file, error });
      else if (this.admit(upload, options)) joined.push(upload);
    }
    return joined;
  }

  /** @internal */
  async send(attempt: Attempt): Promise<TransferResponse> {
    // A rule that could not be read when the file was added may have been put right since.
    const error = brokenRule(attempt.upload, attempt.options);
    if (error) throw error;
    return (await transportFor(attempt.options)).send(attempt);
  }
}
