const OFFICE = 'vnd.openxmlformats-officedocument.';

/** Subtypes and their extensions, for the files that systems most often give a wrong type or none. */
const KNOWN = {
  image: 'jpeg,jpg,jfif png gif webp avif heic heif bmp tiff,tif svg+xml,svg',
  audio: 'mpeg,mp3 mp4,m4a wav flac aac ogg,opus',
  // After audio, so that an .mp4 or an .mpeg is a video although audio has those subtypes too.
  video: 'mp4,m4v webm quicktime,mov matroska,mkv msvideo,avi mpeg,mpg',
  text: 'plain,txt csv markdown,md html,htm',
  application: `gzip,gz msword,doc vnd.ms-excel,xls ${OFFICE}wordprocessingml.document,docx ${OFFICE}spreadsheetml.sheet,xlsx ${OFFICE}presentationml.presentation,pptx`,
};

const typeByExtension = new Map<string, string>();
for (const [family, entries] of Object.entries(KNOWN)) {
  for (const entry of entries.split(' ')) {
    const names = entry.split(',');
    for (const name of names) typeByExtension.set(`.${name}`, `${family}/${names[0]}`);
  }
}

/** An `accept` list as a file input wants it, however it was typed: `PDF; *.png` gives `.pdf` and `.png`. */
export function acceptList(accept = ''): string[] {
  const tight = accept
    .toLowerCase()
    .replace(/\s*\/\s*/g, '/')
    .replace(/;\s*\w+=[^,]*/g, '');
  return (tight.match(/[^\s,;|]*[^\s,;|.]/g) ?? []).map((word) => {
    if (word.includes('/')) return word.replace('/jpg', '/jpeg');
    return /^(image|video|audio|\*)(\.\*)?$/.test(word) ? `${word.split('.')[0]}/*` : word.replace(/^\*?\.?/, '.');
  });
}

let parsed: [accept: string, patterns: string[]] | undefined;

/** Whether a file matches an `accept` list, by the type that the system gave it or the one that its name implies. */
export function accepts(accept: string, name: string, type: string): boolean {
  if (parsed?.[0] !== accept) parsed = [accept, acceptList(accept)];
  const lowerName = name.toLowerCase();
  const implied = typeByExtension.get(lowerName.slice(lowerName.lastIndexOf('.'))) ?? '';
  const types = [type.toLowerCase().split(';')[0]!.replace('/x-', '/'), implied];
  const matches = (pattern: string): boolean => {
    if (pattern.endsWith('/*')) return pattern === '*/*' || types.some((one) => one.startsWith(pattern.slice(0, -1)));
    const wanted = pattern.replace('/x-', '/');
    return (
      types.includes(wanted) ||
      // A subtype often is the extension, and people write it so where it is not, as in `audio/mp3`.
      lowerName.endsWith(wanted.replace(/.*\//, '.')) ||
      // A `.jpg` stands for `.jpeg` too.
      typeByExtension.get(wanted) === implied
    );
  };
  return !parsed[1].length || parsed[1].some(matches);
}
