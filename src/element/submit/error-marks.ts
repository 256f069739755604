import { findAll } from './read-page.js';

/**
 * What form libraries mark a field or a message with. The list is closed: where it finds nothing, the files are offered
 * again, and so a mark that it lacks loses none.
 */
const ERROR_MARKS =
  '[aria-invalid=true], .errorlist, .field_with_errors, #error_explanation, .is-invalid, .invalid-feedback, .alert-danger, .has-error, .error, .errors';

/** Names a mark so that it is known again on the next page, where its counts and dates may differ. */
function describe(mark: Element): string {
  if (mark.matches('input, textarea, select')) return `${mark.localName} ${mark.getAttribute('name') ?? mark.id}`;
  return mark.textContent.replace(/[\d\s]+/g, ' ').trim();
}

/** The marks in a page or a reply, whether or not its styles show them. */
export function allMarks(root: ParentNode): string[] {
  return findAll(root, ERROR_MARKS).map(describe).filter(Boolean);
}

/** The marks that a reply's markup does not hide. Its style sheets are not at hand. */
export function unhiddenMarks(page: Document): string[] {
  const hidden = '[hidden], noscript, [style*="display:none"], [style*="display: none"]';
  const marks = findAll(page, ERROR_MARKS).filter((mark) => !mark.closest(hidden));
  return marks.map(describe).filter(Boolean);
}

export function visibleMarks(root: ParentNode): string[] {
  const marks = [...root.querySelectorAll(ERROR_MARKS)].filter((mark) =>
    mark.checkVisibility({ opacityProperty: true, visibilityProperty: true }),
  );
  return marks.map(describe).filter(Boolean);
}

export function hasNewMark(now: string[], before: string[]): boolean {
  return now.some((mark) => !before.includes(mark));
}
