import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'upload-progress-oracle-'));

function onDisk(name: string, type: string, content: string) {
  const bytes = Buffer.from(content, 'latin1');
  const path = join(folder, name);
  writeFileSync(path, bytes);
  return { name, type, path, bytes: [...bytes] };
}

export type TestFile = ReturnType<typeof onDisk>;

export const LETTER = onDisk('my résumé.txt', 'text/plain', 'One\nTwo\r\n');
export const SCAN = onDisk('scan.pdf', 'application/pdf', '%PDF-1.4\n\x00\x80\xfe\xff');
export const LATER = onDisk('later.txt', 'text/plain', 'Later');
export const PROGRAM = onDisk('setup.exe', 'application/octet-stream', 'MZ');

export const removeFiles = (): void => rmSync(folder, { recursive: true, force: true });
