import { classOf } from '../../platform/class-of.js';
import { MultiMap } from '../../platform/multi-map.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { toRecord } from '../../transfer/options/values.js';
import { fieldParts } from '../../transports/http/field-values.js';
import type { FormEntry } from '../form/form-participant.js';

/** What a file input that is left empty sends. */
const noFile = (): File => new File([], '', { type: 'application/octet-stream' });

/** The entries of a field's existing and chosen files, in the order of these rows. */
export function entriesOf(rows: ManagedTransfer[], fileName: string, existingName: string): FormEntry[] {
  const ownParts = rows.map(({ ownFields }) => fieldParts(toRecord('fields', ownFields)));
  const partNames = new Set(ownParts.flat().map(([name]) => name));
  const entries = rows.flatMap((row, index): FormEntry[] => {
    if (row.existing) return [[existingName, row.value!]];
    // Every file has every field, so that the server can pair them by their order.
    const parts = [...partNames].flatMap((name): FormEntry[] => {
      const own = ownParts[index]!.filter(([partName]) => partName === name);
      return own.length ? own : [[name, '']];
    });
    return [...parts, [fileName, namedByPath(row)]];
  });
  if (rows.every(({ existing }) => existing)) entries.push([fileName, noFile()]);
  return entries.filter(([name]) => name);
}

/** A browser sends the path of a file from a folder as its name. */
function namedByPath({ file, path }: ManagedTransfer): File {
  return file!.name === path && !file!.webkitRelativePath ? file! : new File([file!], path, file!);
}

/** Puts `entries` in the place of what an input with this name and these files has given. */
export function replaceEntries(data: FormData, name: string, files: File[], entries: FormEntry[]): void {
  const all: FormEntry[] = [...data];
  const given = files.length ? files : [noFile()];
  const isEntryOf = (file: File, [entryName, value]: Partial<FormEntry> = []): boolean =>
    entryName === name &&
    typeof value === 'object' &&
    value.size === file.size &&
    [file.name, file.webkitRelativePath || file.name].includes((value as File).name);
  const start = all.findIndex((_, index) => given.every((file, offset) => isEntryOf(file, all[index + offset])));
  // A FormData can only be added to at its end.
  for (const [entryName] of new Map(all)) data.delete(entryName);
  const wanted = start < 0 ? [all, entries] : [all.slice(0, start), entries, all.slice(start + given.length)];
  for (const entry of wanted.flat(1)) data.append(...entry);
}

/** Where files lie in a request's body, and the body's length, near enough for a bar. */
export interface Layout {
  starts: Map<ManagedTransfer, number>;
  length: number;
}

/** Finds those of the uploads that are in a body, in its order. A FormData may hold a copy of a file that it was given. */
export function layOut(body: unknown, uploads: ManagedTransfer[]): Layout {
  const starts = new Map<ManagedTransfer, number>();
  const whole = uploads.find(({ file }) => file === body);
  if (whole) return { starts: starts.set(whole, 0), length: whole.size! };
  const byName = new MultiMap<string, ManagedTransfer>();
  for (const upload of uploads)
    for (const name of [upload.path, upload.name]) byName.add(`${upload.size} ${name}`, upload);
  let length = 0;
  for (const [name, value] of isFormData(body) ? body : []) {
    const key = typeof value === 'string' ? '' : `${value.size} ${value.name}`;
    const upload = byName.find(key, (candidate) => !starts.has(candidate));
    length += 100 + name.length + key.length;
    if (upload) starts.set(upload, length);
    length += typeof value === 'string' ? value.length : value.size;
  }
  return { starts, length };
}

function isFormData(body: unknown): body is FormData {
  return classOf(body) === 'FormData';
}
