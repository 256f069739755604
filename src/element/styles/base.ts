import { css, type CSSResult } from 'lit';

/** Custom properties, text, icons and buttons. */
export const base: CSSResult = css`
  :host {
    display: block;
    position: relative;
    min-width: 0;
    max-width: 100%;
    --_accent: var(--upload-progress-accent, light-dark(#2457d6, #86abff));
    --_danger: var(--upload-progress-danger, light-dark(#bb2424, #ff9790));
    --_muted: var(--upload-progress-muted, light-dark(#565e6c, #a9b1bf));
    --_line: var(--upload-progress-line, color-mix(in srgb, currentColor 14%, transparent));
    --_radius: var(--upload-progress-radius, 0.75em);
    --_space: var(--upload-progress-space, 0.75em);
    --_tone: var(--_accent);
    --_button: 2.25em;
    @media (pointer: coarse) {
      --_button: 44px;
    }
  }
  /* The wrapped input is unseen, but laid out, so that it can take the focus and show a validation message. */
  :host(:defined) .wrapped {
    display: grid;
    position: absolute;
    inset: 0 0 auto;
    max-height: min(100%, 3em);
    overflow: hidden;
    opacity: 0;
    pointer-events: none;
  }
  /* Rendered on a server and not yet upgraded, it shows the plain input. */
  :host(:not(:defined)) .dropzone,
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  * {
    box-sizing: border-box;
    min-width: 0;
  }
  @media (prefers-reduced-motion) {
    *,
    ::after {
      transition: none !important;
      animation: none !important;
    }
  }
  /* Lets the frame be narrower than its own width, in a parent that is sized by its content. */
  .fit {
    display: grid;
    grid-template-columns: minmax(0, auto);
    /* Never drawn. A script reads the lightness of the page's text from it. */
    outline-color: color-mix(in oklab, currentColor, currentColor);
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
  .hint,
  .note,
  .figures,
  .error {
    color: var(--_muted);
    font-size: 0.8125em;
    overflow-wrap: anywhere;
  }
  .rejections b,
  .failed.note,
  .failed .error,
  .done .error {
    color: var(--_danger);
  }
  /* The transition tells a script that the page's text has another colour, or has just been shown. */
  .swatch {
    transition: color 1ms !important;
    @starting-style {
      color: transparent;
    }
  }
  .unseen {
    position: absolute;
    top: 0;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }

  .icon {
    width: 1.25em;
    height: 1.25em;
  }
  svg.icon,
  polyline {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.75;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  button {
    display: grid;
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
    &:hover {
      background: var(--_line);
      color: inherit;
    }
    &.text {
      padding: 0.4em 1em;
      border: 1px solid var(--_line);
      color: inherit;
      font-size: 0.875em;
      font-weight: 500;
    }
    &.browse,
    &.start {
      background: var(--_accent);
      color: var(--upload-progress-on-accent, light-dark(#fff, #0b1530));
    }
  }
  .compact .dropzone.dragging button,
  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }
  .dropzone.disabled,
  .actions :disabled {
    opacity: 0.55;
    pointer-events: none;
  }
`;
