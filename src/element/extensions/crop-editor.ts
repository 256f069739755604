import { css, html, type CSSResult, type TemplateResult } from 'lit';
import { largestFrame, movedFrame, resizedFrame, type Crop, type CropFrame } from '../../images/crop-frame.js';
import type { Translator } from '../../locales/translator.js';
import { dialogStyles } from '../styles/dialog-styles.js';
import { pathIcon, RETRY } from '../templates/icons.js';
import { keepClickInside } from './modal.js';

const KEY_STEP = 0.02;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const CORNERS = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
] as const;

export const editorStyles: CSSResult = css`
  ${dialogStyles}
  .picture {
    position: relative;
    direction: ltr;
    touch-action: none;
    user-select: none;
  }
  .crop {
    position: absolute;
    border: 1px solid #fff;
    box-shadow: 0 0 0 100vmax #000a;
    cursor: move;
    forced-color-adjust: none;
    &:focus-visible {
      outline-color: #86abff;
    }
    span {
      position: absolute;
      width: var(--_button);
      height: var(--_button);
      background: radial-gradient(circle, #fff 6px, #0006 7px, transparent 8px);
      cursor: nwse-resize;
      translate: -50% -50%;
      &:is(:nth-child(2), :nth-child(3)) {
        cursor: nesw-resize;
      }
    }
  }
  /* The part that a round picture will show. */
  .avatar .crop::before {
    content: '';
    position: absolute;
    inset: 0;
    border: 1px dashed #fff;
    border-radius: 50%;
  }
  @media (hover: none) {
    #editor-hint {
      display: none;
    }
  }
  .choices .with-icon {
    margin-inline-end: auto;
  }
  .editor .title {
    overflow: hidden;
    font-weight: 500;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
`;

/** The dialog in which the person crops and turns one picture. */
export class CropEditor {
  readonly #canvas = document.createElement('canvas');
  #turns = -1;
  #frame!: CropFrame;

  /** `ratio` is the width over the height that the result must have. `finish` gets nothing for a cancel. */
  constructor(
    private readonly picture: OffscreenCanvas,
    private readonly setup: { name: string; ratio?: number; changed(): void; finish(crop?: Crop): void },
  ) {
    this.#turn();
  }

  render(translator: Translator): TemplateResult {
    const { x, y, width, height } = this.#frame;
    const { setup } = this;
    const apply = (): void => setup.finish({ ...this.#frame, turns: this.#turns, ratio: setup.ratio });
    const corner = (side: (typeof CORNERS)[number]): TemplateResult =>
      html`<span
        .style=${`left:${50 + 50 * side[0]}%;top:${50 + 50 * side[1]}%`}
        @pointerdown=${(event: PointerEvent) => this.#drag(event, side)}
      ></span>`;
    return html`<dialog
      class="editor"
      part="editor"
      aria-labelledby="editor-title"
      @cancel=${() => setup.finish()}
      @click=${keepClickInside}
    >
      <div class="title" id="editor-title">
        ${translator.text('actionOnFile', { action: translator.text('crop'), name: setup.name })}
      </div>
      <div class="stage">
        <div class="picture">
          ${this.#canvas}
          <div
            class="crop"
            part="crop"
            role="application"
            tabindex="0"
            autofocus
            aria-label=${translator.text('crop')}
            aria-describedby="editor-hint"
            .style=${`left:${100 * x}%;top:${100 * y}%;width:${100 * width}%;height:${100 * height}%`}
            @pointerdown=${(event: PointerEvent) => this.#drag(event)}
            @keydown=${(event: KeyboardEvent) => (event.key === 'Enter' ? (event.preventDefault(), apply()) : this.#keyPressed(event))}
          >
            ${CORNERS.map(corner)}
          </div>
        </div>
      </div>
      <div class="hint" id="editor-hint">${translator.text('cropHint')}</div>
      <div class="choices">
        <button type="button" class="text with-icon" part="button turn" @click=${() => this.#turn()}>
          ${pathIcon(RETRY)}${translator.text('turn')}
        </button>
        <button type="button" class="text" part="button cancel" @click=${() => setup.finish()}>
          ${translator.text('cancel')}
        </button>
        <button type="button" class="text start" part="button apply" @click=${apply}>
          ${translator.text('apply')}
        </button>
      </div>
    </dialog>`;
  }

  /** The frame's width over its height in shares of the picture, if the ratio is fixed. */
  get #shape(): number | undefined {
    const { ratio } = this.setup;
    return ratio && (ratio * this.#canvas.height) / this.#canvas.width;
  }

  #turn(): void {
    const { width, height } = this.picture;
    const turns = (this.#turns = (this.#turns + 1) % 4);
    const canvas = Object.assign(this.#canvas, turns % 2 ? { width: height, height: width } : { width, height });
    const context = canvas.getContext('2d')!;
    context.translate(canvas.width / 2, canvas.height / 2);
    context.rotate((turns * Math.PI) / 2);
    context.drawImage(this.picture, -width / 2, -height / 2);
    this.#show(largestFrame(this.#shape));
  }

  #keyPressed(event: KeyboardEvent): void {
    const [across, down] = ARROWS[event.key] ?? [];
    if (across === undefined) return;
    event.preventDefault();
    const step: [number, number] = [across * KEY_STEP, down! * KEY_STEP];
    this.#show(
      event.shiftKey ? resizedFrame(this.#frame, [1, 1], step, this.#shape) : movedFrame(this.#frame, ...step),
    );
  }

  #drag(start: PointerEvent, corner?: (typeof CORNERS)[number]): void {
    const grip = start.currentTarget as HTMLElement;
    const { width, height } = this.#canvas.getBoundingClientRect();
    const frame = this.#frame;
    start.stopPropagation();
    grip.setPointerCapture(start.pointerId);
    grip.onpointermove = ({ clientX, clientY }) => {
      const moved: [number, number] = [(clientX - start.clientX) / width, (clientY - start.clientY) / height];
      this.#show(corner ? resizedFrame(frame, corner, moved, this.#shape) : movedFrame(frame, ...moved));
    };
    grip.onlostpointercapture = () => (grip.onpointermove = null);
  }

  #show(frame: CropFrame): void {
    this.#frame = frame;
    this.setup.changed();
  }
}
