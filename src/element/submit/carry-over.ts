import { storedValueOf } from '../../transfer/form-value.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Transfer } from '../../transfer/transfer.js';
import type { ExtensionHost } from '../extensions/extension.js';
import { parseExisting } from '../extensions/parse-existing.js';
import { uploadersNamed } from './read-page.js';

/** An uploader whose files went with a form. */
export interface Sender {
  readonly host: ExtensionHost;
  readonly fieldName: string;
}

/**
 * Notes what the person has chosen, removed and sorted in an uploader. The function that it gives does the same in the
 * uploader that stands in its place when the form comes back with errors.
 */
export function carryOver(sender: Sender, senders: Sender[]): (page: Document) => Promise<void> {
  const { host, fieldName } = sender;
  const { engine, owner } = host.binding;
  const rows = engine.list.ownedBy([owner]).filter(({ existing, status }) => existing || status.kind === 'held');
  const kept = existingByValue(rows);
  const removed = parseExisting(host.existing).filter(({ value }) => !kept.has(String(value)));
  const place = senders.filter((other) => other.fieldName === fieldName).indexOf(sender);

  return async (page) => {
    const heir = uploadersNamed(page, fieldName)[place] as ExtensionHost | undefined;
    if (!heir?.binding) return;
    // Its existing files must be listed first, to be replaced and to count for the rules.
    await heir.updateComplete;
    const stored = existingByValue(heir.binding.engine.list.ownedBy([heir.binding.owner]));
    for (const { value } of removed) stored.get(String(value))?.remove();
    const counterparts = rows.flatMap((row) => {
      if (row.existing) return stored.get(storedValueOf(row)) ?? [];
      // A shared queue keeps its rows by itself.
      return engine.shared ? row : addCopy(heir, row);
    });
    if (heir.sortable) counterparts.forEach((row, index) => row.move(index));
  };
}

function existingByValue(rows: ManagedTransfer[]): Map<string | undefined, Transfer> {
  return new Map(rows.filter(({ existing }) => existing).map((row) => [storedValueOf(row), row]));
}

function addCopy(heir: ExtensionHost, { pickedFile, fields }: ManagedTransfer): Transfer[] {
  const copies = heir.addFiles([pickedFile!]);
  for (const copy of copies) copy.fields = fields;
  return copies;
}
