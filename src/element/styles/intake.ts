import { css, type CSSResult } from 'lit';

/** The drop area, and the notice of files that were left out. */
export const intake: CSSResult = css`
  .dropzone {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: var(--_space);
    padding: calc(var(--_space) * 2) var(--_space);
    border: 1px dashed color-mix(in srgb, currentColor 40%, transparent);
    border-radius: var(--_radius);
    text-align: center;
    cursor: pointer;
    &:hover,
    &.dragging {
      border: 1px solid var(--_accent);
      background: color-mix(in srgb, var(--_accent) 5%, transparent);
    }
    .icon {
      color: var(--_accent);
      font-size: 1.6em;
    }
    .compact & {
      flex-flow: wrap;
      justify-self: start;
      padding: 0;
      border: 0;
      background: none;
      slot {
        display: none;
      }
    }
  }
  /* Until the tiles have loaded, the drop area takes the place of the first, so that the page does not jump. */
  .gallery:has(> .dropzone) {
    grid-template-columns: repeat(
      auto-fill,
      minmax(calc(min(var(--upload-progress-tile, 8.5em), 45%) - var(--_space)), 1fr)
    );
    column-gap: var(--_space);
    > :not(.dropzone) {
      grid-column: 1 / -1;
    }
  }
  :is(.gallery, .avatar) .dropzone {
    justify-content: center;
    padding: 0;
    aspect-ratio: 1;
    .avatar & {
      width: var(--upload-progress-tile, 8.5em);
    }
    slot,
    .hint {
      display: none;
    }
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
`;
