/** The strings of `background`. */
export const backgroundStrings = {
  errorInterrupted: 'The upload was interrupted. Add the file again.',
  errorMayHaveArrived: 'The upload was interrupted at its very end. Check whether the file arrived before you retry.',
  errorNeedsPage: 'To go on, open the page where this upload began.',
};
