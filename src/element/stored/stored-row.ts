import type { Engine } from '../../queue/engine.js';
import { atRest } from '../../transfer/byte-counts.js';
import type { ExistingFile } from '../../transfer/existing-file.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Owner } from '../../transfer/owner.js';

/** A finished row for a file that the server has already. */
export function createRow(engine: Engine, owner: Owner, entry: ExistingFile): ManagedTransfer {
  const text = String(entry.value);
  const response = { status: 200, headers: {}, body: entry, text, reference: text };
  const row = engine.create(owner, { name: entry.name, size: null }, { status: { kind: 'done', response } });
  describeRow(row, entry);
  return row;
}

/** Gives a row what the application now says of its file. One that was uploaded here knows its own size and reply. */
export function describeRow(row: ManagedTransfer, entry: ExistingFile): void {
  const { name, type, size } = entry;
  row.rename(name, typeof type === 'string' ? type : undefined);
  if (row.file || row.source) return;
  row.response!.body = entry;
  row.resize(size! >= 0 && size !== null ? Number(size) : null);
  row.count(atRest(row.size ?? 0));
}
