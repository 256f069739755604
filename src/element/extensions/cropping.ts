import { html } from 'lit';
import { crops, type Crop } from '../../images/crop-frame.js';
import { downscale } from '../../images/preview.js';
import { accepts } from '../../intake/accept.js';
import { croppingStrings } from '../../locales/english/cropping.js';
import { addEnglish } from '../../locales/translator.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { isOutcome } from '../../transfer/transfer.js';
import { CropEditor, editorStyles } from './crop-editor.js';
import type { Decoration, Extension, ExtensionContext, IntakeParticipant } from './extension.js';
import { showDialog } from './modal.js';

/** The shorter side of the picture in the editor. The crop itself is cut from the whole one. */
const PREVIEW_PIXELS = 900;

/** Has the person crop each picture that is added, one after another. Its upload waits for the answer in `crops`. */
class Cropping implements Extension, Decoration, IntakeParticipant, QueueObserver {
  readonly decoration = this;
  readonly intake = this;
  readonly styles = editorStyles;
  readonly #context: ExtensionContext;
  #open?: { upload: ManagedTransfer; editor: CropEditor; close(): void };
  #turn: Promise<unknown> = Promise.resolve();

  constructor(context: ExtensionContext) {
    const { host } = context;
    this.#context = context;
    host.binding.observers.push(this);
    host.addController({ hostDisconnected: () => this.#open?.close() });
    for (const upload of host.binding.engine.list.all) this.onChange(upload);
  }

  readonly places: Decoration['places'] = {
    notes: (usual, { translator }) => html`${usual}${this.#open?.editor.render(translator)}`,
  };

  onChange(upload: ManagedTransfer): void {
    const { owner, options, engine } = this.#context.host.binding;
    const { file } = upload;
    if (upload === this.#open?.upload && isOutcome(upload.state))
      queueMicrotask(() => this.#open?.upload === upload && this.#open.close());
    // A retry asks again, unless the crop has been made.
    if (isOutcome(upload.state) && !upload.original) crops.delete(upload);
    if (!options.crop || upload.owner !== owner || !file || upload.original || crops.has(upload)) return;
    if (!engine.list.has(upload) || isOutcome(upload.state) || !accepts('image/*', upload.name, upload.type)) return;
    const answer = this.#turn.then(() => this.#ask(upload, file));
    this.#turn = answer;
    crops.set(upload, answer);
  }

  confirm(upload: ManagedTransfer): Promise<boolean> | undefined {
    return crops.get(upload)?.then(() => upload.state !== 'cancelled');
  }

  async #ask(upload: ManagedTransfer, file: File): Promise<Crop | undefined> {
    const { host } = this.#context;
    const { decodeImage } = host.binding.options;
    // What cannot be decoded is sent as it is, and its row says so.
    const picture = isOutcome(upload.state)
      ? undefined
      : await downscale(file, PREVIEW_PIXELS, { decodeImage, isLarge: true }).catch(() => undefined);
    const crop =
      picture && host.isConnected && !isOutcome(upload.state) ? await this.#edit(upload, picture) : undefined;
    if (crop || (!picture && !isOutcome(upload.state))) return crop;
    crops.delete(upload);
    if (!isOutcome(upload.state)) upload.remove();
  }

  #edit(upload: ManagedTransfer, picture: OffscreenCanvas): Promise<Crop | undefined> {
    const { host } = this.#context;
    const [width, height] = host.binding.options.crop!.split(':').map(Number);
    return new Promise((resolve) => {
      const finish = (crop?: Crop): void => {
        this.#open = undefined;
        // Closing it before it is removed gives the focus back.
        host.shadowRoot!.querySelector<HTMLDialogElement>('dialog.editor')?.close();
        host.requestUpdate();
        resolve(crop);
      };
      const setup = {
        name: upload.name,
        ratio: width! / height! || undefined,
        changed: () => host.requestUpdate(),
        finish,
      };
      this.#open = { upload, editor: new CropEditor(picture, setup), close: finish };
      void showDialog(host, 'editor');
    });
  }
}

export function cropping(context: ExtensionContext): Extension {
  addEnglish(croppingStrings);
  return new Cropping(context);
}
