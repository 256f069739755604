import { bigEndian, bytesOfText, textAt, viewOf } from '../bytes.js';

const [ORIENTATION, X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT] = [0x0112, 0x011a, 0x011b, 0x0128];
const [WHITE_POINT, PRIMARIES, COLOUR_SPACE, GAMMA, INTEROP_INDEX] = [0x013e, 0x013f, 0xa001, 0xa500, 0x0001];
const [EXIF_DIRECTORY, INTEROP_DIRECTORY] = [0x8769, 0xa005];
const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];
/** A rational is two numbers of this size. */
const NUMBER_BYTES: Record<number, number> = { [ASCII]: 1, [SHORT]: 2, [LONG]: 4, [RATIONAL]: 4 };
const DEFAULT_DPI = 72;

interface Field {
  tag: number;
  type: number;
  numbers: number[];
  /** The directory that it points to. */
  children?: Field[];
}

/** Gives a field that has just this type and so many numbers. What is broken counts as missing. */
type Directory = (tag: number, type: number, count?: number) => Field | undefined;

function directoryAt(view: DataView, offset: number | undefined): Directory {
  return (tag, type, count = 1) => {
    if (!offset) return;
    try {
      const little = view.getUint8(0) === 0x49;
      const size = NUMBER_BYTES[type]!;
      const read = (at: number): number =>
        size === 1 ? view.getUint8(at) : size === 2 ? view.getUint16(at, little) : view.getUint32(at, little);
      for (let index = 0; index < view.getUint16(offset, little); index++) {
        const entry = offset + 2 + 12 * index;
        if (view.getUint16(entry, little) !== tag) continue;
        // Writers differ on the type of a number that fits into the entry.
        const stored = view.getUint16(entry + 2, little);
        if (type === SHORT && stored === LONG) return { tag, type, numbers: [view.getUint32(entry + 8, little)] };
        if (type === RATIONAL && (stored !== type || view.getUint32(entry + 4, little) * 2 !== count)) return;
        const start = size * count > 4 ? view.getUint32(entry + 8, little) : entry + 8;
        return { tag, type, numbers: Array.from({ length: count }, (_, place) => read(start + place * size)) };
      }
    } catch {
      // It points past its own end.
    }
  };
}

function directoriesOf(exif: Uint8Array): [main: Directory, camera: Directory, interop: Directory] {
  const view = viewOf(textAt(exif, 0, 4) === 'Exif' ? exif.subarray(6) : exif);
  const main = directoryAt(view, view.byteLength < 8 ? 0 : view.getUint32(4, view.getUint8(0) === 0x49));
  const camera = directoryAt(view, main(EXIF_DIRECTORY, LONG)?.numbers[0]);
  return [main, camera, directoryAt(view, camera(INTEROP_DIRECTORY, LONG)?.numbers[0])];
}

/** The orientation in a block of EXIF, from 1 to 8. It is 1 where there is none, or the block is broken. */
export function orientationIn(exif: Uint8Array): number {
  const [value = 1] = directoriesOf(exif)[0](ORIENTATION, SHORT)?.numbers ?? [];
  return value >= 1 && value <= 8 ? value : 1;
}

/** New EXIF with only what says how to show the picture: its orientation, colour space and density, unless they are the usual. */
export function displayExif(exif: Uint8Array): number[] | undefined {
  const [main, camera, interop] = directoriesOf(exif);
  const orientation = orientationIn(exif);
  const fields: (Field | undefined)[] =
    orientation > 1 ? [{ tag: ORIENTATION, type: SHORT, numbers: [orientation] }] : [];

  const density = main(X_RESOLUTION, RATIONAL, 2);
  if (density && density.numbers[0]! / density.numbers[1]! > DEFAULT_DPI) {
    fields.push(density, main(Y_RESOLUTION, RATIONAL, 2), main(RESOLUTION_UNIT, SHORT));
  }

  // Cameras mark Adobe RGB without a profile: most by this index, and some by a colour space of 2.
  const index = interop(INTEROP_INDEX, ASCII, 4);
  const hasIndex = String(index?.numbers) === String(bytesOfText('R03\0'));
  const space = camera(COLOUR_SPACE, SHORT);
  if (hasIndex || space?.numbers[0] === 2) {
    const marks = [space, hasIndex ? pointer(INTEROP_DIRECTORY, [index]) : undefined, camera(GAMMA, RATIONAL, 2)];
    fields.push(main(WHITE_POINT, RATIONAL, 4), main(PRIMARIES, RATIONAL, 12), pointer(EXIF_DIRECTORY, marks));
  }
  return fields.length ? [0x4d, 0x4d, 0, 42, 0, 0, 0, 8, ...writeDirectory(present(fields), 8)] : undefined;
}

function present(fields: (Field | undefined)[]): Field[] {
  return fields.filter((field) => field !== undefined);
}

function pointer(tag: number, children: (Field | undefined)[]): Field {
  return { tag, type: LONG, numbers: [0], children: present(children) };
}

/** A directory that will stand at this offset, followed by all that it points to. */
function writeDirectory(fields: Field[], offset: number): number[] {
  const after: number[] = [];
  const entries = fields.flatMap(({ tag, type, numbers, children }) => {
    const next = offset + 6 + 12 * fields.length + after.length;
    let value = children
      ? writeDirectory(children, next)
      : numbers.flatMap((one) => bigEndian(one, NUMBER_BYTES[type]!));
    if (value.length > 4) {
      after.push(...value);
      value = bigEndian(next, 4);
    }
    const count = numbers.length / (type === RATIONAL ? 2 : 1);
    return [...bigEndian(tag, 2), 0, type, ...bigEndian(count, 4), ...value, 0, 0].slice(0, 12);
  });
  return [0, fields.length, ...entries, 0, 0, 0, 0, ...after];
}
