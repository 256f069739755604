import { css, type CSSResult } from 'lit';

/** Where things stand in the summary and in the list, wide and narrow. */
export const layout: CSSResult = css`
  .totals {
    display: grid;
    grid-template: 'percent status actions' 'bar bar bar' 'figures figures figures' / auto 1fr auto;
    align-items: center;
    gap: 0.4em 0;
    .percent:not(:empty) {
      min-width: 3.4em;
      font-size: 1.375em;
      font-weight: 600;
    }
    .status,
    .figures {
      font-size: 0.875em;
    }
    .status {
      grid-area: status;
      white-space: normal;
    }
    .bar {
      height: 0.5em;
    }
    .actions {
      gap: 0.4em;
    }
  }

  .list {
    position: relative;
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
    &:first-child {
      position: absolute;
      top: 0;
      z-index: -1;
    }
  }
  .item {
    display: grid;
    grid-template:
      'thumbnail name percent actions' 'thumbnail bar bar actions' 'thumbnail figures figures actions'
      '. error error error' / auto 1fr auto calc(2 * var(--_button));
    align-items: center;
    gap: 0 var(--_space);
    padding: calc(var(--_space) * 0.8) calc(var(--_space) / 2);
    padding-inline-start: var(--_space);
    & + & {
      box-shadow: 0 -1px var(--_line);
    }
    .name,
    .percent {
      font-size: 0.875em;
    }
    .bar {
      margin: 0.3em 0;
    }
    &:not(.waiting, .receiving, .preparing) .status {
      color: var(--_tone);
    }
  }
  .thumbnail {
    grid-area: thumbnail;
    width: 2.5em;
    height: 2.5em;
    border-radius: calc(var(--_radius) * 0.66);
    background: color-mix(in srgb, var(--_tone) 12%, transparent);
    color: var(--_tone);
  }
  .own-row {
    grid-area: 1 / 1 / -1 / -1;
    /* The usual content keeps its places, and what was added to it goes below. */
    &:has(> .bar) {
      display: contents;
    }
  }
  :where(.own-row) > * {
    grid-column: 2 / -1;
  }
  .stem {
    display: inline-block;
    vertical-align: top;
  }
  .name {
    grid-area: name;
    font-weight: 500;
  }
  .error,
  .item .note {
    grid-area: error;
  }

  @container (width < 28em) {
    .totals {
      grid-template: 'percent actions' 'status status' 'bar bar' 'figures figures' / auto 1fr;
      .figures {
        font-size: 0.75em;
      }
    }
    .item {
      grid-template: 'thumbnail name actions' 'thumbnail bar actions' 'percent figures figures' '. error error' / auto 1fr auto;
      .percent {
        font-size: 0.8125em;
        text-align: center;
      }
      .figures {
        padding-inline-end: var(--_space);
      }
      .speed {
        flex: 1 0 auto;
        text-align: start;
      }
    }
    .item:is(.sending, .stalled, .waiting, .receiving) .size,
    .graph {
      display: none;
    }
  }
`;
