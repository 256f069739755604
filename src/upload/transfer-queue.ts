import { openNewInput, pickFiles, requireGesture } from '../intake/pick.js';
import type { ListenerMethod, UploadEventMap } from '../queue/events.js';
import { engineOf, Queue, sharedQueue } from '../queue/queue.js';
import type { Source } from '../transfer/source.js';
import type { Transfer } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';
import { Admission } from './admission.js';
import { UploadDriver } from './upload-driver.js';

const namedQueues = new Map<string, TransferQueue>();
const admissions = new WeakMap<TransferQueue, Admission>();

/** How an element adds files in its own name. */
export function admissionOf(queue: TransferQueue): Admission {
  return admissions.get(queue)!;
}

/** Uploads files, with or without a view. */
export class TransferQueue extends Queue {
  declare addEventListener: ListenerMethod<UploadEventMap>;
  declare removeEventListener: ListenerMethod<UploadEventMap>;

  /** The queue that elements with this `queue` attribute share. It lives as long as the page. */
  static named(name: string): TransferQueue {
    return sharedQueue(namedQueues, name, () => new TransferQueue({}, name));
  }

  /** `name` keeps the resume records of this queue apart from those of others with the same endpoint. */
  constructor(options: TransferOptions = {}, name?: string) {
    let admission!: Admission;
    super(options, (engine) => {
      const driver = new UploadDriver(engine, name);
      admission = new Admission(engine, driver);
      return driver;
    });
    admissions.set(this, admission);
    if (options.endpoint) admission.preload(engineOf(this).owners.main);
  }

  /** Adds files, and returns the transfers of those that joined. The others are told of by `upload-reject`. */
  addFiles(files: Iterable<File> | ArrayLike<File>): Transfer[] {
    return admissionOf(this).addFiles(engineOf(this).owners.main, files);
  }

  /** Opens a picker, under `accept`, `multiple` and `directory`. As on an input, it throws without a click or a key to follow. */
  showPicker(): void {
    const { owners } = engineOf(this);
    const admission = admissionOf(this);
    const options = owners.optionsOf(owners.main);
    const receive = (files: File[]): void => admission.receive(files);
    requireGesture();
    admission.preload(owners.main);
    if (owners.main.element) owners.main.element.askForFiles();
    else pickFiles(options, () => openNewInput(options, receive), receive);
  }

  /** Adds data that the application made. One that breaks a rule gets `upload-reject`, and is returned as failed. */
  add(source: Source): Transfer {
    return admissionOf(this).addSource(engineOf(this).owners.main, source);
  }
}
