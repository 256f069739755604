/** The strings of the `image-*` options and of `strip-metadata`. */
export const pictureStrings = {
  errorImageSmall: 'The picture is too small. The minimum is {detail} pixels.',
  errorImage: 'The picture cannot be read.',
  errorMetadata: 'Its metadata cannot be removed, so it was not sent. The file is damaged.',
  errorMetadataFormat:
    'Its metadata cannot be removed, so it was not sent. Use JPEG, PNG, WebP, GIF, HEIC, AVIF, MP4 or MOV.',
  errorMetadataTrack:
    'Its metadata cannot be removed, so it was not sent. A track in it, such as GPS data or subtitles, may hold a location.',
  errorMetadataSize: 'Its metadata cannot be removed, so it was not sent. The file is too large or too complex.',
  pictureUnchanged: 'This picture cannot be edited here, so it is sent unchanged.',
};
