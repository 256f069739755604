/** The strings of `crop`. */
export const croppingStrings = {
  crop: 'Crop',
  turn: 'Rotate',
  apply: 'Done',
  cropHint: 'Arrow keys move the frame. With Shift, they resize it.',
};
