import { css, unsafeCSS, type CSSResult } from 'lit';

/** Unseen, but laid out, so that it can take the focus and show a validation message. */
const UNSEEN_INPUT = {
  position: 'absolute',
  top: '0px',
  left: '0px',
  width: '100%',
  opacity: '0',
  'pointer-events': 'none',
};

/** A shadow root's styles reach only the element's own children. */
export function hideNested({ style }: HTMLInputElement): void {
  for (const [name, value] of Object.entries(UNSEEN_INPUT))
    if (style.getPropertyValue(name) !== value) style.setProperty(name, value, 'important');
}

export const fieldStyles: CSSResult = css`
  /* What the page has put beside its input, such as a message of error, is shown below the drop area. */
  :host(:defined) .wrapped.in-form {
    display: block;
    position: static;
    max-height: none;
    margin-top: calc(var(--_space) * -1.33);
    overflow: visible;
    opacity: 1;
    pointer-events: auto;
  }
  .in-form ::slotted(input[type='file']) {
    ${unsafeCSS(
      Object.entries(UNSEEN_INPUT)
        .map((declaration) => `${declaration.join(':')}!important;`)
        .join(''),
    )}
  }
  .offer {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    order: 2;
    gap: calc(var(--_space) / 2) var(--_space);
    .note {
      flex: 1 1 12em;
    }
  }
  /* Files that wait for their form must not look like an upload that has stalled. */
  .in-form ~ .totals.ready :is(.percent, .bar),
  .in-form ~ .totals.ready ~ .list .item.queued :is(.bar, .status),
  .offer ~ .totals .retry {
    display: none;
  }
`;
