import { css, html, noChange, nothing } from 'lit';
import type { StringKey } from '../../locales/english.js';
import { cameraStrings } from '../../locales/english/camera.js';
import { addEnglish, type Translator } from '../../locales/translator.js';
import { dialogStyles } from '../styles/dialog-styles.js';
import { pathIcon } from '../templates/icons.js';
import type { Decoration, Extension, ExtensionContext } from './extension.js';
import { keepClickInside, showDialog } from './modal.js';

const PHOTO_QUALITY = 0.92;
const CAMERA_ICON =
  'M5 7h2.500L9 5h6l1.5 2H19a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V9a2 2 0 0 1 2-2m7 2.500a3.25 3.25 0 1 0 0 6.5 3.25 3.25 0 0 0 0-6.5';

const styles = css`
  ${dialogStyles}
  button.camera {
    justify-self: start;
  }
  .full > button.camera {
    justify-self: center;
  }
`;

/** A Take photo button: the device's own camera on a phone, and a live view elsewhere. */
class Camera implements Extension, Decoration {
  readonly decoration = this;
  readonly styles = styles;
  readonly #context: ExtensionContext;
  /** The open view. Its camera is on for no longer than this lasts. */
  #shownStream: MediaStream | null = null;
  #session?: { stream?: MediaStream; problem?: StringKey; playing?: boolean };

  constructor(context: ExtensionContext) {
    this.#context = context;
    context.host.addController({ hostDisconnected: this.#close });
  }

  readonly places: Decoration['places'] = {
    dropzone: (usual, { translator, disabled }) =>
      html`${usual}
        <button
          type="button"
          class="text with-icon camera"
          part="button camera"
          ?disabled=${disabled}
          @click=${this.#open}
        >
          ${pathIcon(CAMERA_ICON)}${translator.text('camera')}
        </button>
        ${this.#renderView(translator)}`,
  };

  sync(): void {
    if (!this.#context.host.camera || !this.#context.isEnabled()) this.#close();
  }

  #renderView(translator: Translator): unknown {
    if (!this.#session) return nothing;
    const { stream = null, problem, playing } = this.#session;
    const resized = ({ target }: Event): void => this.#update({ playing: (target as HTMLVideoElement).videoWidth > 0 });
    return html`<dialog
      class="viewfinder"
      part="viewfinder"
      aria-label=${translator.text('camera')}
      @close=${this.#close}
      @click=${keepClickInside}
    >
      <div class="stage">
        ${
          problem
            ? html`<div part="error" role="alert">${translator.text(problem)}</div>`
            : html`<video
                autoplay
                playsinline
                .muted=${true}
                .srcObject=${this.#newStream(stream)}
                @resize=${resized}
              ></video>`
        }
      </div>
      <div class="choices">
        <button type="button" class="text" part="button cancel" @click=${this.#close}>
          ${translator.text('cancel')}
        </button>
        <button type="button" class="text start" part="button shutter" ?disabled=${!playing} @click=${this.#takePhoto}>
          ${translator.text('camera')}
        </button>
      </div>
    </dialog>`;
  }

  /** Lit sets an object again at every render, and a video then starts over. */
  #newStream(stream: MediaStream | null): unknown {
    return stream === this.#shownStream ? noChange : (this.#shownStream = stream);
  }

  readonly #open = async (): Promise<void> => {
    const { host } = this.#context;
    const facingMode = host.variant === 'avatar' ? 'user' : 'environment';
    // Only phones and tablets have this property.
    if ('capture' in HTMLInputElement.prototype) return this.#useOwnCamera(facingMode);
    if (this.#session) return;
    const session = (this.#session = {});
    addEventListener('pagehide', this.#close);
    void showDialog(host, 'viewfinder');
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode, width: { ideal: 1920 } } });
      // The person may have closed the view while the browser was asking.
      if (this.#session !== session) return turnOff(stream);
      stream
        .getTracks()[0]
        ?.addEventListener('ended', () => this.#update({ problem: 'errorNoCamera', playing: false }));
      this.#update({ stream });
    } catch (error) {
      const refused = /NotAllowed|Security/.test((error as Error).name);
      if (this.#session === session) this.#update({ problem: refused ? 'errorCamera' : 'errorNoCamera' });
    }
  };

  #useOwnCamera(capture: string): void {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept: 'image/*', capture });
    input.onchange = () => this.#context.receive([...input.files!]);
    input.click();
  }

  readonly #takePhoto = async (): Promise<void> => {
    const video = this.#context.host.shadowRoot!.querySelector('video')!;
    const canvas = new OffscreenCanvas(video.videoWidth, video.videoHeight);
    canvas.getContext('2d')!.drawImage(video, 0, 0);
    this.#close();
    const photo = await canvas.convertToBlob({ type: 'image/jpeg', quality: PHOTO_QUALITY });
    const time = new Date().toISOString().slice(0, 19).replace(/[T:]/g, '-');
    this.#context.receive([new File([photo], `photo-${time}.jpg`, { type: photo.type })]);
  };

  readonly #close = (): void => {
    const { host } = this.#context;
    if (!this.#session) return;
    turnOff(this.#session.stream);
    this.#session = undefined;
    removeEventListener('pagehide', this.#close);
    // Closing it before it is removed gives the focus back.
    host.shadowRoot!.querySelector<HTMLDialogElement>('dialog.viewfinder')?.close();
    host.requestUpdate();
  };

  #update(change: { stream?: MediaStream; problem?: StringKey; playing?: boolean }): void {
    Object.assign(this.#session ?? {}, change);
    this.#context.host.requestUpdate();
  }
}

function turnOff(stream?: MediaStream): void {
  for (const track of stream?.getTracks() ?? []) track.stop();
}

export function camera(context: ExtensionContext): Extension {
  addEnglish(cameraStrings);
  return new Camera(context);
}
