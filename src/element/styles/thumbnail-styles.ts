import { css, type CSSResult } from 'lit';

/** These rules load with the first thumbnail. Over a picture, an outcome's icon becomes a badge. */
export const thumbnailStyles: CSSResult = css`
  .thumbnail:has(canvas, .served) {
    position: relative;
  }
  .thumbnail :is(canvas, .served) {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
    object-fit: cover;
  }
  .thumbnail :is(canvas, .served) ~ .icon {
    display: none;
  }
  :is(.done, .failed) .thumbnail :is(canvas, .served) ~ .icon {
    display: grid;
    position: absolute;
    inset-block-end: -0.25em;
    inset-inline-end: -0.25em;
    padding: 0.1em;
    border-radius: 50%;
    background: var(--_tone);
    color: Canvas;
    stroke-width: 2.5;
    outline: 1.5px solid Canvas;
    @media (forced-colors) {
      background: Canvas;
      color: CanvasText;
    }
  }
  .stored .thumbnail img.served ~ .icon {
    display: none;
  }
  .duration {
    position: absolute;
    inset-block-start: 0.2em;
    inset-inline-start: 0.2em;
    padding: 0 0.3em;
    border-radius: 0.4em;
    background: #000b;
    color: #fff;
    font-size: 0.625em;
    font-weight: 600;
    white-space: nowrap;
  }
`;
