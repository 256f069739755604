const PACKED_TYPE =
  /^(image\/(?!svg|bmp|tiff|x-)|video\/|audio\/(?!(x-)?(wav|aiff))|font\/woff)|zip|compressed|zstd|x-xz|x-bzip|[.-]rar|officedocument|opendocument|pdf/i;
const PACKED_NAME =
  /\.(gz|tgz|zip|7z|rar|xz|bz2|zst|br|jar|apk|docx|xlsx|pptx|jpe?g|png|gif|webp|avif|heic|mp[34]|mkv|mov|webm|ogg)$/i;

/** Whether content is compressed already, so that compressing it again would only take time. */
export function isPacked(name: string, type: string): boolean {
  return PACKED_TYPE.test(type) || PACKED_NAME.test(name);
}
