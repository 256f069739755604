/** The strings of the `image-*` options and of `strip-metadata`. */
export const pictureStrings = {
  errorImageSmall: 'The picture is too small. The minimum is {detail} pixels.',
  errorImage: 'The picture cannot be read.',
  errorMetadata: 'Its metadata cannot be removed, so it was not sent. Use an intact JPEG, PNG or WebP.',
};
