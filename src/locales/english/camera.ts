/** The strings of `camera`. */
export const cameraStrings = {
  camera: 'Take photo',
  errorCamera: 'The camera is blocked. Allow it in the browser’s settings for this site.',
  errorNoCamera: 'No camera is available.',
};
