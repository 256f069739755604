import { randomBytes } from 'node:crypto';
import { extname } from 'node:path';

// File systems allow 255 bytes; the rest is room for the suffix that makes a name unique.
const MAX_NAME_BYTES = 240;
const MAX_EXTENSION_BYTES = 32;
const LAST_NUMBERED_COPY = 99;

// Direction controls are here because they can make "gpj.exe" read as "exe.jpg".
const FORBIDDEN = /[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}<>:"|?*]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** A name that is one visible file inside its folder on Linux, macOS and Windows. */
export function safeName(sent: string, maxBytes = MAX_NAME_BYTES): string {
  const leaf = sent.slice(Math.max(sent.lastIndexOf('/'), sent.lastIndexOf('\\')) + 1);
  const [stem, extension] = splitExtension(leaf.replace(FORBIDDEN, '_').trim());
  const shortened = truncate(stem, maxBytes - Buffer.byteLength(extension)) + extension;
  const name = shortened.replace(/[. ]+$/, '') || 'upload';
  return name.startsWith('.') || WINDOWS_DEVICE.test(name) ? `_${name}` : name;
}

/** "a.txt", "a (2).txt" and so on. Numbers give way to random suffixes so that a common name stays cheap to store. */
export function nameForCopy(name: string, copy: number): string {
  if (copy === 1) return name;
  const [stem, extension] = splitExtension(name);
  return `${stem} (${copy <= LAST_NUMBERED_COPY ? copy : randomBytes(4).toString('hex')})${extension}`;
}

function splitExtension(name: string): [stem: string, extension: string] {
  const extension = extname(name);
  if (Buffer.byteLength(extension) > MAX_EXTENSION_BYTES) return [name, ''];
  return [name.slice(0, name.length - extension.length), extension];
}

function truncate(text: string, maxBytes: number): string {
  // encodeInto stops before a character that does not fit whole.
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(maxBytes)).read);
}
