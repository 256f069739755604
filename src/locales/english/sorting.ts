/** The strings of `sortable`. */
export const sortingStrings = {
  move: 'Move',
  moved: '{name} is now {position} of {count}',
};
