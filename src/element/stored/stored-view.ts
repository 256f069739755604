import { css, html, type CSSResult } from 'lit';
import type { ExistingFile } from '../../transfer/existing-file.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Decoration } from '../extensions/extension.js';
import { linkUrl, pictureUrl } from '../safe-url.js';

export const storedStyles: CSSResult = css`
  .name a {
    color: inherit;
    text-underline-offset: 0.2em;
    outline-offset: -2px;
    &,
    .stem {
      text-decoration: underline color-mix(in srgb, currentColor 35%, transparent);
    }
  }
  .stored {
    display: contents;
    --_tone: var(--_muted);
    .bar,
    .percent {
      display: none;
    }
    .error {
      color: var(--_danger);
    }
  }
  .thumbnail:has(img) {
    position: relative;
    img {
      position: absolute;
      inset: 0;
      width: 100%;
      height: 100%;
      border-radius: inherit;
      object-fit: cover;
    }
    img:not([hidden]) ~ .icon {
      display: none;
    }
  }
`;

/** Draws the rows of existing files, and why they cannot be listed. */
export function storedPlaces(
  entryOf: (upload: ManagedTransfer) => ExistingFile | undefined,
  problem: () => string | undefined,
): Decoration['places'] {
  return {
    notes: (usual) =>
      problem()
        ? html`${usual}
            <div class="note failed" part="error" role="alert">${problem()}</div>`
        : usual,
    row: (usual, _, upload) => (upload.existing ? html`<div class="stored">${usual}</div>` : usual),
    name: (usual, _, upload) => {
      const url = linkUrl(entryOf(upload)?.url);
      return url ? html`<a part="link" href=${url} target="_blank" rel="noopener">${usual}</a>` : usual;
    },
    thumbnail: (usual, _, upload) => {
      const url = !upload.thumbnail && pictureUrl(entryOf(upload)?.thumbnail);
      const hide = ({ target }: Event): void => void ((target as HTMLElement).hidden = true);
      return url
        ? html`<img alt="" loading="lazy" decoding="async" draggable="false" src=${url} @error=${hide} />${usual}`
        : usual;
    },
  };
}
