import { css, type CSSResult } from 'lit';

/** The tone of each state, the bars, the graph and the figures, which the summary and the rows share. */
export const meters: CSSResult = css`
  .done {
    --_tone: var(--upload-progress-success, light-dark(#13753c, #62d392));
  }
  .failed {
    --_tone: var(--_danger);
  }
  .stalled,
  .retrying,
  .offline {
    --_tone: var(--upload-progress-warning, light-dark(#8a5600, #f2bd5c));
  }
  .queued,
  .paused,
  .cancelled {
    --_tone: var(--_muted);
  }
  .item[aria-busy] {
    opacity: 0.5;
  }
  .own,
  .thumbnail {
    display: grid;
    place-items: center;
  }
  .own {
    fill: currentColor;
  }
  .own > * {
    max-width: 100%;
    max-height: 100%;
    pointer-events: none;
  }
  .bar {
    position: relative;
    grid-area: bar;
    height: 0.25em;
    overflow: hidden;
    border-radius: var(--_radius);
    background: var(--_line);
    @media (forced-colors) {
      outline: 1px solid;
      --_tone: Highlight;
    }
  }
  .fill {
    position: absolute;
    inset: 0;
    background: var(--_tone);
    transform: scaleX(0);
    transform-origin: left;
    transition: transform 0.45s linear;
    .done & {
      transition-duration: 0.15s;
    }
  }
  /* At rest it is in the middle, where it cannot be taken for a percent. */
  .endless::after {
    content: '';
    position: absolute;
    inset: 0 35%;
    background: var(--_tone);
    animation: sweep 1.4s linear infinite;
  }
  @keyframes sweep {
    from {
      translate: -220%;
    }
    to {
      translate: 220%;
    }
  }
  .bar:dir(rtl),
  .graph:dir(rtl) {
    scale: -1 1;
  }
  .two-tone :first-child {
    opacity: 0.4;
  }
  :not(.two-tone) > .confirmed,
  .endless + * .eta,
  .result ~ *,
  .item .speed:empty,
  .item .speed:empty + .eta:empty,
  .item.sending .status {
    display: none;
  }
  .graph {
    flex: 0 4 6em;
    height: 1.4em;
    border-bottom: 1px solid var(--_line);
    color: var(--_tone);
    path {
      fill: currentColor;
      opacity: 0.15;
    }
    polyline {
      vector-effect: non-scaling-stroke;
    }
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
  /* The size gives way before the status does. */
  .size {
    flex: 1;
  }
  .speed,
  .eta {
    flex: none;
    min-width: 4.75em;
    text-align: end;
  }
  .eta {
    min-width: 5.5em;
  }
`;
