import { css, type CSSResultGroup } from 'lit';

export const styles: CSSResultGroup = css`
  :host {
    display: block;
    position: relative;
    min-width: 0;
    max-width: 100%;
    --_accent: var(--upload-progress-accent, light-dark(#2457d6, #86abff));
    --_on-accent: var(--upload-progress-on-accent, light-dark(#fff, #0b1530));
    --_success: var(--upload-progress-success, light-dark(#13753c, #62d392));
    --_warning: var(--upload-progress-warning, light-dark(#8a5600, #f2bd5c));
    --_danger: var(--upload-progress-danger, light-dark(#bb2424, #ff9790));
    --_muted: var(--upload-progress-muted, light-dark(#565e6c, #a9b1bf));
    --_line: var(--upload-progress-line, color-mix(in srgb, currentColor 14%, transparent));
    --_radius: var(--upload-progress-radius, 0.75em);
    --_space: var(--upload-progress-space, 0.75em);
    --_tone: var(--_accent);
    --_button: 2.25em;
  }
  /* Rendered on a server and not yet upgraded, it shows the plain input. */
  :host(:not(:defined)) .dropzone,
  :host(:defined) .wrapped,
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  * {
    box-sizing: border-box;
    min-width: 0;
  }
  .frame {
    display: grid;
    gap: calc(var(--_space) * 1.33);
    container-type: inline-size;
    /* Its width where the page lets it shrink to fit, as in a flex row. */
    contain-intrinsic-inline-size: 28em;
    line-height: 1.4;
    font-variant-numeric: tabular-nums;
  }
  .done {
    --_tone: var(--_success);
  }
  .failed {
    --_tone: var(--_danger);
  }
  .stalled,
  .retrying,
  .offline {
    --_tone: var(--_warning);
  }
  .queued,
  .paused,
  .cancelled {
    --_tone: var(--_muted);
  }

  .icon {
    flex: none;
    width: 1.25em;
    height: 1.25em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.75;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .icon.own {
    display: grid;
    place-items: center;
    fill: currentColor;
    stroke: none;
    pointer-events: none;
  }
  .own > * {
    max-width: 100%;
    max-height: 100%;
  }
  .unseen {
    position: absolute;
    top: 0;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
  button {
    display: inline-grid;
    place-items: center;
    flex: none;
    min-width: var(--_button);
    min-height: var(--_button);
    padding: 0;
    border: 0;
    border-radius: calc(var(--_radius) * 0.66);
    background: none;
    color: var(--_muted);
    font: inherit;
    cursor: pointer;
  }
  button:hover {
    background: var(--_line);
    color: inherit;
  }
  button.text {
    padding: 0 0.9em;
    border: 1px solid var(--_line);
    color: inherit;
    font-size: 0.875em;
    font-weight: 500;
  }
  button.browse,
  button.start {
    border-color: transparent;
    background: var(--_accent);
    color: var(--_on-accent);
  }
  button.browse {
    min-height: max(2.6em, var(--_button));
    padding: 0 1.2em;
  }
  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }

  .dropzone {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: calc(var(--_space) * 0.75);
    padding: calc(var(--_space) * 2) var(--_space);
    border: 1.5px dashed color-mix(in srgb, currentColor 30%, transparent);
    border-radius: var(--_radius);
    text-align: center;
    cursor: pointer;
    transition:
      background 0.15s,
      border-color 0.15s;
  }
  .dropzone:hover,
  .dropzone.dragging {
    border-color: var(--_accent);
    background: color-mix(in srgb, var(--_accent) 5%, transparent);
  }
  .dropzone.dragging {
    border-style: solid;
  }
  .dropzone.disabled,
  .actions :disabled {
    opacity: 0.55;
    pointer-events: none;
  }
  .dropzone .icon {
    color: var(--_accent);
    font-size: 1.6em;
  }
  .hint,
  .note,
  .figures,
  .error {
    color: var(--_muted);
    font-size: 0.8125em;
  }
  .rejections {
    display: flex;
    align-items: start;
    justify-content: space-between;
    padding: var(--_space);
    border-radius: var(--_radius);
    background: color-mix(in srgb, var(--_danger) 9%, transparent);
    font-size: 0.875em;
    overflow-wrap: anywhere;
  }
  .rejections b,
  .failed .error {
    color: var(--_danger);
  }

  .bar {
    position: relative;
    grid-area: bar;
    height: 0.25em;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_line);
  }
  .fill {
    position: absolute;
    inset: 0;
    background: var(--_tone);
    transform: scaleX(0);
    transform-origin: left;
    transition: transform 0.45s linear;
  }
  .endless::after {
    content: '';
    position: absolute;
    inset: 0 70% 0 0;
    background: var(--_tone);
    animation: sweep 1.4s ease-in-out infinite;
  }
  @keyframes sweep {
    from {
      translate: -100%;
    }
    to {
      translate: 333%;
    }
  }
  .bar:dir(rtl),
  .graph:dir(rtl) {
    scale: -1 1;
  }
  .confirmed {
    display: none;
  }
  .two-tone .fill {
    opacity: 0.4;
  }
  .two-tone .confirmed {
    display: block;
    opacity: 1;
  }
  .graph {
    flex: 0 4 6em;
    height: 1.4em;
    border-bottom: 1px solid var(--_line);
    color: var(--_tone);
  }
  .graph path {
    fill: currentColor;
    opacity: 0.15;
  }
  .graph polyline {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.5;
    vector-effect: non-scaling-stroke;
  }
  .done .fill {
    transition-duration: 0.15s;
  }
  .percent {
    grid-area: percent;
  }
  .actions {
    display: flex;
    grid-area: actions;
    justify-content: end;
  }
  .figures {
    display: flex;
    grid-area: figures;
    gap: 1em;
    min-height: 1.4em;
    white-space: nowrap;
  }
  .name,
  .stem,
  .status,
  .size {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .size {
    flex: auto;
  }
  .speed,
  .eta {
    flex: none;
    text-align: end;
  }
  .speed {
    min-width: 4.75em;
  }
  .eta {
    min-width: 5.5em;
  }
  .item .speed:empty,
  .item .speed:empty + .eta:empty {
    display: none;
  }

  div[part='summary'] {
    display: grid;
    grid-template: 'percent status actions' 'bar bar bar' 'figures figures figures' / auto 1fr auto;
    align-items: center;
    gap: 0.4em var(--_space);
  }
  [part='summary'] .percent {
    min-width: 2.7em;
    font-size: 1.375em;
    font-weight: 600;
  }
  [part='summary'] .percent:empty {
    min-width: 0;
  }
  [part='summary'] .status {
    font-size: 0.875em;
  }
  [part='summary'] .bar {
    height: 0.5em;
  }
  [part='summary'] .actions {
    gap: 0.4em;
  }
  [part='summary'] .figures {
    font-size: 0.875em;
  }

  .list {
    max-height: var(--upload-progress-list-height, 24em);
    overflow: auto;
    border: 1px solid var(--_line);
    border-radius: var(--_radius);
  }
  .spacer {
    flex: none;
    grid-column: 1 / -1;
    width: 100%;
    height: calc(var(--_lines) * var(--_line-height, 4em));
    overflow-anchor: none;
  }
  .item {
    display: grid;
    grid-template:
      'thumbnail name percent actions' 'thumbnail bar bar actions' 'thumbnail figures figures actions'
      '. error error error' / auto 1fr auto calc(2 * var(--_button));
    align-items: center;
    column-gap: var(--_space);
    padding: calc(var(--_space) * 0.8) calc(var(--_space) / 2);
    padding-inline-start: var(--_space);
  }
  .list > :not(.spacer) {
    display: contents;
  }
  :not(.spacer) + * > .item {
    box-shadow: 0 -1px var(--_line);
  }
  .thumbnail {
    display: grid;
    grid-area: thumbnail;
    place-items: center;
    width: 2.5em;
    height: 2.5em;
    overflow: hidden;
    border-radius: calc(var(--_radius) * 0.66);
    background: color-mix(in srgb, var(--_tone) 12%, transparent);
    color: var(--_tone);
  }
  .thumbnail > * {
    grid-area: 1 / 1;
  }
  canvas {
    width: 100%;
    height: 100%;
    min-height: 0;
  }
  canvas:not([hidden]) + .icon {
    display: none;
  }
  .own-row {
    grid-area: 1 / 1 / -1 / -1;
  }
  .stem {
    display: inline-block;
    max-width: calc(100% - 3.25em);
    vertical-align: bottom;
  }
  .name {
    grid-area: name;
    font-weight: 500;
  }
  .name,
  .item .percent {
    font-size: 0.875em;
  }
  .item .bar {
    margin: 0.3em 0;
  }
  .item:not(.sending, .waiting, .receiving, .preparing) .status {
    color: var(--_tone);
  }
  .item.sending .status {
    display: none;
  }
  .error {
    grid-area: error;
    overflow-wrap: anywhere;
  }

  @container (width < 26em) {
    div[part='summary'] {
      grid-template: 'percent actions' 'status status' 'bar bar' 'figures figures' / auto 1fr;
    }
    [part='summary'] .figures {
      font-size: 0.75em;
    }
    .item {
      grid-template: 'name percent actions' 'bar bar actions' 'figures figures figures' 'error error error' / 1fr auto auto;
    }
    .thumbnail {
      display: none;
    }
    .figures {
      gap: 0.5em;
    }
    .item:is(.sending, .waiting) .size,
    .graph {
      display: none;
    }
    .item .speed {
      flex: auto;
      text-align: start;
    }
  }

  @media (pointer: coarse) {
    :host {
      --_button: 44px;
    }
  }
  @media (prefers-reduced-motion) {
    *,
    ::after {
      transition: none !important;
      animation: none !important;
    }
  }
  @media (forced-colors) {
    .bar {
      outline: 1px solid;
    }
    .fill,
    .endless::after {
      background: Highlight;
    }
  }

  .compact .dropzone {
    align-items: start;
    padding: 0;
    border: 0;
    background: none;
  }
  .compact .dropzone slot {
    display: none;
  }
`;
