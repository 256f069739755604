import { css, html, type CSSResult } from 'lit';
import type { ExistingFile } from '../../transfer/existing-file.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Decoration } from '../extensions/extension.js';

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

/** The URL, unless following it would run code. */
function safeUrl(url: unknown, schemes: RegExp): string | undefined {
  const parsed =
    typeof url === 'string' && url && URL.canParse(url, document.baseURI) && new URL(url, document.baseURI);
  return parsed && schemes.test(parsed.protocol) ? url : undefined;
}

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
      const url = safeUrl(entryOf(upload)?.url, /^(https?|blob):$/);
      return url ? html`<a part="link" href=${url} target="_blank" rel="noopener">${usual}</a>` : usual;
    },
    thumbnail: (usual, _, upload) => {
      const url = safeUrl(entryOf(upload)?.thumbnail, /^(https?|blob|data):$/);
      const hide = ({ target }: Event): void => void ((target as HTMLElement).hidden = true);
      return url
        ? html`<img alt="" loading="lazy" decoding="async" draggable="false" src=${url} @error=${hide} />${usual}`
        : usual;
    },
  };
}
