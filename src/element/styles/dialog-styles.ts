import { css, type CSSResult } from 'lit';

/** The frame of the editor and of the camera. */
export const dialogStyles: CSSResult = css`
  dialog {
    width: min(40em, 100vw - 1em);
    max-width: none;
    max-height: calc(100dvh - 1em);
    padding: var(--_space);
    border: 1px solid var(--_line);
    border-radius: calc(var(--_radius) * 1.33);
    background: Canvas;
    color: CanvasText;
    box-shadow: 0 1em 3em #0005;
    &[open] {
      display: grid;
      gap: var(--_space);
    }
    &::backdrop {
      background: #000a;
    }
    .stage {
      display: grid;
      place-items: center;
      min-height: 12em;
      padding: 1em;
      overflow: hidden;
      border-radius: calc(var(--_radius) * 0.66);
      background: #16181d;
      color: #fff;
      text-align: center;
    }
    :is(canvas, video) {
      display: block;
      max-width: 100%;
      max-height: calc(100dvh - 14em);
    }
    .choices {
      display: flex;
      flex-wrap: wrap;
      justify-content: end;
      gap: 0.5em;
      :disabled {
        opacity: 0.55;
      }
    }
    /* On a phone on its side, the picture gets the whole height, and the rest stands beside it. */
    @media (height < 30em) and (orientation: landscape) {
      grid-template: auto 1fr auto / minmax(0, 1fr) 10em;
      .stage {
        grid-area: 1 / 1 / -1;
        min-height: min(12em, 50dvh);
      }
      :is(canvas, video) {
        max-height: calc(100dvh - 5em);
      }
      .choices {
        grid-area: 3 / 2;
        flex-direction: column;
        button {
          justify-content: center;
          margin: 0;
        }
      }
    }
  }
  button.with-icon {
    display: flex;
    gap: 0.5em;
  }
`;
