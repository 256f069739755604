import { css, type CSSResult } from 'lit';

/** The button over each thumbnail, and the dialog that it opens. That is dark on any page, as a picture is best seen so. */
export const viewerStyles: CSSResult = css`
  .thumbnail:has(.view) {
    position: relative;
    .view {
      position: absolute;
      inset: 0;
      min-width: 0;
      min-height: 0;
      border-radius: inherit;
      background: none;
      cursor: zoom-in;
      &:disabled {
        cursor: default;
      }
    }
    /* On a tile these lie over the picture. */
    ~ :is(.bar, .percent, .actions) {
      pointer-events: none;
    }
    ~ .actions > :not(:disabled) {
      pointer-events: auto;
    }
  }
  /* The editor and the camera share rules for any dialog, which these outweigh. */
  .frame dialog.viewer {
    --_accent: #86abff;
    width: 100%;
    max-width: none;
    height: 100%;
    max-height: none;
    margin: 0;
    padding: 0.5em;
    border: 0;
    border-radius: 0;
    background: #101216;
    color: #fff;
    color-scheme: dark;
    &[open] {
      display: grid;
      grid-template: 'title title close' auto 'previous content next' minmax(0, 1fr) / auto minmax(0, 1fr) auto;
      align-items: center;
      gap: 0.5em;
    }
    .title {
      grid-area: title;
      display: flex;
      gap: 0.75em;
      padding-inline-start: 0.5em;
      white-space: nowrap;
      bdi {
        overflow: hidden;
        font-weight: 500;
        text-overflow: ellipsis;
      }
      span {
        flex: none;
        color: #b9c0cc;
      }
    }
    .content {
      grid-area: content;
      display: grid;
      grid-template: minmax(0, 1fr) / minmax(0, 1fr);
      place-items: center;
      height: 100%;
      min-height: 0;
      color: #b9c0cc;
      text-align: center;
      > * {
        max-width: 100%;
        max-height: 100%;
        object-fit: contain;
      }
    }
    /* Most pictures are there before it would show. */
    progress {
      accent-color: var(--_accent);
      transition: opacity 0.2s 0.3s;
      @starting-style {
        opacity: 0;
      }
    }
    button {
      width: 44px;
      height: 44px;
      border-radius: 50%;
      background: #fff2;
      color: inherit;
      &:hover {
        background: #fff4;
      }
    }
    .close {
      grid-area: close;
    }
    .previous {
      grid-area: previous;
    }
    .next {
      grid-area: next;
    }
    :is(.previous, .next):dir(rtl) {
      scale: -1 1;
    }
    /* On a phone, the picture gets the whole width, and the arrows are in reach of a thumb. */
    @media (width < 36em) {
      &[open] {
        grid-template:
          'title title close' auto 'content content content' minmax(0, 1fr)
          'previous . next' auto / auto minmax(0, 1fr) auto;
      }
    }
    /* On its side, the picture gets nearly the whole height. */
    @media (height < 30em) and (width >= 36em) {
      &[open] {
        grid-template: 'title title close' 1.5em 'previous content next' minmax(0, 1fr) / auto minmax(0, 1fr) auto;
      }
      .close {
        align-self: start;
      }
    }
  }
`;
