/** The strings of `preview`. */
export const viewerStrings = {
  view: 'View',
  viewPosition: '{position} of {count}',
  viewFailed: 'This browser cannot show this file.',
  previous: 'Previous',
  next: 'Next',
  close: 'Close',
};
