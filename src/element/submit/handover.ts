import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { toRecord, type FieldValues } from '../../transfer/options/values.js';
import { fieldParts } from '../../transports/http/field-values.js';
import { parseExisting } from '../stored/parse-existing.js';
import { isChosen, type Field } from './fields.js';
import { formAttribute, identify, nameOf, type Identity } from './field-identity.js';
import type { FormReply } from './form-reply.js';
import { findAll } from './read-page.js';

/** What a form's fields held when it was sent, for the page on which they come back. It can be cloned and stored. */
export interface Handover {
  choices: Choice[];
  /** The marks of error that were visible before. */
  marks: string[];
  /** The status was one of error. */
  refused: boolean;
}

/** What the person had chosen, removed and sorted in one field. */
export interface Choice {
  name: string;
  identity: Identity;
  /** An existing file's value, or a chosen file. */
  rows: (string | ChosenFile)[];
  removed: string[];
}

interface ChosenFile {
  /** As it was sent. */
  file: File;
  path: string;
  fields: FieldValues;
  /** What it was picked as, if it has been prepared since. */
  picked?: { name: string; type: string };
}

/** The files that are being chosen again, by what is added in their place. */
const returning = new WeakMap<File, ChosenFile>();

export function noteChoice(field: Field): Choice {
  const { host } = field;
  const ready = new Set(field.ready);
  const rows = field.rows.flatMap<Choice['rows'][number]>((row) =>
    row.existing ? row.value! : ready.has(row) ? noteFile(row) : [],
  );
  return {
    name: nameOf(host) ?? '',
    identity: identify(host),
    rows,
    removed: parseExisting(host.existing)
      .map(({ value }) => String(value))
      .filter((value) => !rows.includes(value)),
  };
}

function noteFile({ file, path, original, ownFields }: ManagedTransfer): ChosenFile {
  // As the form sends them, because the page's own objects may not be clonable.
  const parts = fieldParts(toRecord('fields', ownFields));
  const data = new FormData();
  for (const part of parts) data.append(...part);
  const picked = original && { name: original.file.name, type: original.file.type };
  return { file: file!, path, fields: toRecord('fields', data), picked };
}

/** Whether a reply has the field again. After a redirect, a form that is sent elsewhere is another form. */
export function comesBackIn({ markup, redirected, response }: FormReply, { name }: Choice, sentTo: string): boolean {
  const pathOf = (url: string): string => (URL.canParse(url, response.url) ? new URL(url, response.url).pathname : '');
  const isSamePage = !redirected || pathOf(response.url) === location.pathname;
  return (markup ? findAll(markup, 'upload-progress') : []).some(
    (uploader) =>
      nameOf(uploader) === name && (isSamePage || pathOf(formAttribute(uploader, 'action') ?? '') === pathOf(sentTo)),
  );
}

export function filesOf({ rows }: Choice): ChosenFile[] {
  return rows.filter((row) => typeof row !== 'string');
}

export function offerChoice(field: Field, choice: Choice): void {
  const names = filesOf(choice).map(({ path }) => path);
  if (names.length) field.offer({ action: 'restore', names, run: () => applyChoice(field, choice) });
}

/** Chooses, removes and sorts in a field as the person had. */
export function applyChoice({ host, rows }: Field, choice: Choice): void {
  const existing = new Map(rows.filter((row) => row.existing).map((row) => [row.value, row]));
  for (const value of choice.removed) existing.get(value)?.remove();
  // A shared queue keeps its rows by itself, and some browsers refill an input after Back.
  const files = rows.some(isChosen) ? [] : filesOf(choice);
  const added = host.addFiles(files.map(standInFor)) as ManagedTransfer[];
  const byChosen = new Map(added.map((upload) => [returning.get(upload.pickedFile!), upload]));
  const inOrder = choice.rows.flatMap((row) => (typeof row === 'string' ? existing.get(row) : byChosen.get(row)) ?? []);
  if (host.sortable) inOrder.forEach((row, index) => row.move(index));
}

/** The rules judge a file by the name and type that it was picked under. */
function standInFor(chosen: ChosenFile): File {
  const { file, path, picked: { name, type } = file } = chosen;
  const standIn = new File([file], name, { type, lastModified: file.lastModified });
  const folder = path.slice(0, -file.name.length);
  if (folder) Object.defineProperty(standIn, 'webkitRelativePath', { value: folder + name });
  returning.set(standIn, chosen);
  return standIn;
}

/** Gives a file that is chosen again what it had. One that was cropped or scaled is not so a second time. */
export function completeReturning(upload: ManagedTransfer): void {
  const chosen = upload.file && returning.get(upload.file);
  if (!chosen) return;
  upload.fields = { ...chosen.fields };
  if (chosen.picked) upload.replaceFile(chosen.file);
}
