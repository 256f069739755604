/** Up to this size two files are compared whole. */
const COMPARED_BYTES = 16 * 2 ** 20;

/** Whether two files of one path and size have the same content. Of large ones, the date and both ends must do. */
export async function haveSameContent(first: File, second: File): Promise<boolean> {
  const large = first.size > COMPARED_BYTES;
  if (large && first.lastModified !== second.lastModified) return false;
  const read = async (file: File): Promise<Uint8Array> => {
    const compared = large ? new Blob([file.slice(0, 2 ** 20), file.slice(-(2 ** 20))]) : file;
    return new Uint8Array(await compared.arrayBuffer());
  };
  try {
    const [these, those] = await Promise.all([read(first), read(second)]);
    for (let index = 0; index < these.length; index++) if (these[index] !== those[index]) return false;
    return true;
  } catch {
    // The first has changed on disk, so the second is a new version of it.
    return false;
  }
}
