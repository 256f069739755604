import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { cleanPicture } from '../../src/images/prepare-picture.js';
import { probePicture } from '../../src/images/probe.js';

const FORMATS = ['jpg', 'png', 'webp'];
const plain = (format) => readFileSync(`test/fixtures/pictures/plain.${format}`);
const clean = async (bytes, format) =>
  Buffer.from(await (await cleanPicture(new File([bytes], `a.${format}`))).arrayBuffer());
const hasExiftool = process.env.CI || spawnSync('exiftool', ['-ver']).status === 0;

describe.skipIf(!hasExiftool).each(FORMATS)('by exiftool, a cleaned %s', (format) => {
  it('has no place, serial number or thumbnail, and the same pixels, colours and orientation', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'upload-progress-pictures-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, `a.${format}`);
    const exiftool = (...options) => execFileSync('exiftool', [...options, path], { encoding: 'utf8', stdio: 'pipe' });
    const tags = () => exiftool('-a', '-u', '-G1', '-n', '-ee', '-s', '--System:all');
    writeFileSync(path, plain(format));
    const profile = tags().match(/^\[ICC.*/gm);
    exiftool(
      ...[
        '-GPSLatitude=48.8',
        '-XMP:GPSLongitude=2.3',
        '-SerialNumber=secret',
        '-XMP:Creator=secret',
        '-Comment=secret',
      ],
      ...['-Orientation#=6', '-ThumbnailImage<=test/fixtures/pictures/plain.jpg', '-overwrite_original'],
    );
    expect(tags()).toMatch(/GPSLatitude.*SerialNumber|SerialNumber.*GPSLatitude/s);
    // Phones append a second picture, with metadata of its own.
    const cleaned = await clean(Buffer.concat([readFileSync(path), readFileSync(path)]), format);
    writeFileSync(path, cleaned);

    expect(tags()).not.toMatch(/GPS|Serial|Thumbnail|secret|Warning|Error/);
    expect(tags()).toMatch(/Orientation +: 6/);
    expect(tags().match(/^\[ICC.*/gm)).toEqual(profile);
    expect(cleaned.includes('secret')).toBe(false);
    // The coded pixels are the very same bytes.
    const start = plain(format).indexOf({ jpg: Buffer.of(0xff, 0xda), png: 'IDAT', webp: 'VP8 ' }[format]);
    expect(cleaned.includes(plain(format).subarray(start))).toBe(true);
  });
});

describe.each(FORMATS)('a damaged %s', (format) => {
  const edits = fc.array(fc.tuple(fc.nat(plain(format).length - 1), fc.constantFrom(0, 0xff, 0x7f, 0xe1, 0xd9, 1)), {
    maxLength: 8,
  });

  it('is cleaned or refused, and cleaning it again changes nothing', async () => {
    const property = fc.asyncProperty(
      edits,
      fc.option(fc.nat(plain(format).length), { freq: 2 }),
      async (changes, length) => {
        const bytes = Buffer.from(plain(format)).subarray(0, length ?? undefined);
        for (const [offset, value] of changes) bytes[offset] = value;
        await probePicture(new Blob([bytes]));
        const cleaned = await clean(bytes, format).catch((error) => void expect(error.key).toBe('errorMetadata'));
        if (cleaned) expect(await clean(cleaned, format)).toEqual(cleaned);
      },
    );
    await fc.assert(property, { seed: 20_261_222, numRuns: 400 });
  });

  it.each([0, 0xff])('that goes on with 20 MB of %d is refused', async (filling) => {
    const bytes = Buffer.concat([
      plain(format).subarray(0, { jpg: 3, png: 8, webp: 12 }[format]),
      Buffer.alloc(20e6, filling),
    ]);
    await expect(clean(bytes, format)).rejects.toMatchObject({ key: 'errorMetadata' });
  });
});
