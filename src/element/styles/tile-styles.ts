import { css, type CSSResult } from 'lit';

/** Rows as tiles: the picture fills each, with its progress and buttons on it, and its name below. */
export const tileStyles: CSSResult = css`
  .frame:is(.gallery, .avatar) {
    .list {
      display: grid;
      grid-template-columns: repeat(auto-fill, minmax(min(var(--upload-progress-tile, 8.5em), 45%), 1fr));
      align-items: start;
      max-height: var(--upload-progress-list-height, 36em);
      /* The tiles' padding is the gap, so that a spacer is a whole number of lines. */
      margin: calc(var(--_space) / -2);
      border: 0;
      outline-offset: -2px;
    }
    &.dragging .list {
      background: color-mix(in srgb, var(--_accent) 8%, transparent);
      outline: 2px dashed var(--_accent);
    }
    .item,
    .add-tile {
      padding: calc(var(--_space) / 2);
      box-shadow: none;
    }
    .item {
      grid-template: 'thumbnail' 'name' 'figures' 'error' / minmax(0, 1fr);
      gap: 0;
      contain: layout;
      > *,
      .stored > * {
        position: relative;
      }
      .thumbnail {
        width: 100%;
        height: auto;
        aspect-ratio: 1;
        border-radius: var(--_radius);
        /* Drawn only where colours are forced. */
        outline: 1px solid transparent;
        > .icon,
        .kind {
          display: grid;
          font-size: 1.8em;
        }
        :is(canvas, img:not([hidden])) ~ :is(.kind, .icon:not(.kind ~ *)) {
          display: none;
        }
        .kind ~ .icon {
          display: grid;
          position: absolute;
          inset-block-end: 0.4em;
          inset-inline-end: 0.4em;
          padding: 0.1em;
          border-radius: 50%;
          background: var(--_tone);
          color: Canvas;
          font-size: 1em;
          stroke-width: 2.5;
          outline: 1.5px solid Canvas;
          @media (forced-colors) {
            background: Canvas;
            color: CanvasText;
          }
        }
      }
      .bar,
      .percent,
      .actions {
        grid-area: thumbnail;
      }
      .bar {
        align-self: end;
        height: 0.4em;
        margin: 0.6em;
        background: color-mix(in srgb, Canvas 75%, transparent);
        box-shadow: 0 0 0 1.5px Canvas;
      }
      .percent:not(:empty) {
        place-self: end start;
        margin: 0 0.65em 1.7em;
        padding: 0.1em 0.55em;
        border-radius: 1em;
        background: Canvas;
        color: CanvasText;
        font-size: 0.75em;
        font-weight: 600;
      }
      .actions {
        align-self: start;
        margin: 0.15em;
        button {
          padding: 0.3em;
          border-radius: 50%;
          background: Canvas content-box;
          color: CanvasText;
          outline: 1px solid transparent;
          outline-offset: -0.3em;
          &:focus-visible {
            outline: 2px solid var(--_accent);
          }
          &:hover {
            color: var(--_accent);
          }
          .icon {
            font-size: 0.85em;
          }
        }
        .handle {
          margin-inline-end: auto;
        }
      }
      &:is(.done, .failed, .cancelled, .queued) :is(.bar, .percent),
      &:not(.sending) :is(.speed, .eta),
      &:not(.done, .queued) .size {
        display: none;
      }
      &.cancelled .thumbnail {
        opacity: 0.45;
      }
      &.failed .thumbnail {
        box-shadow: 0 0 0 2px var(--_tone);
      }
      .name {
        margin-top: 0.45em;
        font-size: 0.8125em;
      }
      .figures {
        justify-content: space-between;
        gap: 0.5em;
        padding: 0;
        font-size: 0.75em;
        > * {
          flex: 0 1 auto;
          min-width: 0;
          overflow: hidden;
          text-overflow: ellipsis;
        }
      }
      .error,
      .note {
        font-size: 0.75em;
      }
      .thumbnail .duration {
        inset-block: auto 0.65em;
        inset-inline: 0.65em auto;
        padding: 0.1em 0.55em;
        border-radius: 1em;
        font-size: 0.75em;
      }
      /* Above the bar, and across from the percent. */
      &:not(.done, .failed, .cancelled, .queued) .thumbnail .duration {
        inset-block-end: 1.7em;
        inset-inline: auto 0.65em;
      }
    }
    button.add {
      place-content: center;
      gap: 0.3em;
      width: 100%;
      aspect-ratio: 1;
      border: 1px dashed color-mix(in srgb, currentColor 55%, transparent);
      border-radius: var(--_radius);
      background: none;
      color: var(--_accent);
      font-size: 0.875em;
      font-weight: 500;
      .icon {
        font-size: 1.5em;
      }
      &:hover {
        border-style: solid;
        background: color-mix(in srgb, var(--_accent) 6%, transparent);
      }
      &:disabled {
        opacity: 0.55;
        pointer-events: none;
      }
    }
  }

  .frame.gallery .totals {
    order: 1;
  }

  .frame.avatar {
    --_side: var(--upload-progress-tile, 8.5em);
    width: calc(var(--_side) + 2em);
    max-width: 100%;
    .totals,
    .item:has(~ .item),
    .list .item :is(.name, .size, .eta, .handle, .duration) {
      display: none;
    }
    > button.camera {
      justify-self: center;
      order: 1;
    }
    .list {
      grid-template: 'picture' / minmax(0, 1fr);
      margin: 0;
      overflow: visible;
    }
    .list > :is(.item, .add-tile) {
      grid-area: picture;
      padding: 0 1em;
      text-align: center;
    }
    .list .item {
      .thumbnail {
        border-radius: 50%;
      }
      .actions {
        flex-direction: column-reverse;
        align-items: end;
        margin: -0.2em -0.9em;
      }
      .bar {
        margin: 0 22% 17%;
      }
      .percent:not(:empty) {
        justify-self: center;
        margin: 0 0 25%;
      }
      .figures {
        justify-content: center;
        margin: 0.5em -1.3em 0;
        white-space: normal;
        .status {
          white-space: normal;
        }
      }
    }
    .list button.add {
      border-radius: 50%;
    }
    /* Over a picture, the button is a badge at its edge. */
    .item ~ .add-tile {
      display: grid;
      place-items: end start;
      height: var(--_side);
      pointer-events: none;
      button.add {
        position: relative;
        width: var(--_button);
        margin: -0.2em -0.9em;
        border: 2px solid Canvas;
        background: var(--_accent);
        color: var(--upload-progress-on-accent, light-dark(#fff, #0b1530));
        font-size: 1em;
        pointer-events: auto;
        .icon {
          font-size: 0.9em;
        }
      }
    }
  }
`;
