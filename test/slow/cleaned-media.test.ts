// exiftool, ffmpeg and libheif judge what `strip-metadata` makes of files that they wrote.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clean } from '../support/media/cleaning.js';

const hasPrograms =
  process.env.CI || ['exiftool', 'ffmpeg', 'heif-enc'].every((name) => !spawnSync(name, ['-h']).error);
const SOURCE = '-f lavfi -i testsrc=128x96:r=10 -f lavfi -i sine=r=8000 -t 2';
const VIDEO = `${SOURCE} -pix_fmt yuv420p -preset ultrafast`;
const PLACE =
  '-metadata location=+48.8584+002.2945/ -metadata title=secret -metadata creation_time=2020-02-02T02:02:02Z';
const TAGS = '-overwrite_original -XMP:GPSLatitude=48.8584 -XMP:Creator=secret';
const TELLING = /GPS|Location|48\.858|secret|2020:02|Thumbnail|Warning|Error/i;

describe.skipIf(!hasPrograms)('strip-metadata', { timeout: 60_000 }, () => {
  let cwd: string;
  beforeAll(() => void (cwd = mkdtempSync(join(tmpdir(), 'upload-progress-media-'))));
  afterAll(() => rmSync(cwd, { recursive: true }));

  const run = (line: string) => {
    const [program, ...options] = line.split(/ +/);
    return execFileSync(program, options, { cwd, encoding: 'latin1', stdio: 'pipe' });
  };
  const ffmpeg = (line: string) => run(`ffmpeg -v error -xerror -y ${line}`);
  const read = (name: string) => readFileSync(join(cwd, name));
  const tagsOf = (name: string) => run(`exiftool -a -u -G1 -n -ee -s --System:all ${name}`);
  const framesOf = (name: string) => ffmpeg(`-i ${name} -map 0:v -map 0:a? -f framemd5 -`);
  const streamsOf = (name: string) =>
    run(
      `ffprobe -v warning -select_streams v -show_entries stream=codec_name,width,height,duration,color_space,color_transfer,color_primaries:stream_side_data ${name}`,
    );

  /** Gives the name of the cleaned file. */
  async function expectCleaned(name: string): Promise<string> {
    expect(tagsOf(name)).toMatch(/GPS|Location/);
    const cleaned = await clean(read(name));
    writeFileSync(join(cwd, `clean-${name}`), cleaned);
    expect(tagsOf(`clean-${name}`)).not.toMatch(TELLING);
    expect(cleaned.toString('latin1')).not.toMatch(/secret|48\.858/);
    return `clean-${name}`;
  }

  it.each([
    [
      'plain.mp4',
      `${VIDEO} -color_primaries bt2020 -color_trc arib-std-b67 -colorspace bt2020nc -movflags faststart+write_colr`,
    ],
    [
      'keys.mov',
      `${VIDEO} -movflags use_metadata_tags -metadata com.apple.quicktime.location.ISO6709=+48.8584+002.2945/`,
    ],
    ['hevc.mov', `${VIDEO} -c:v libx265 -tag:v hvc1 -x265-params log-level=none -timecode 01:00:00:00`],
    ['pcm.mov', `${VIDEO} -c:a pcm_s16le -ac 2`],
    ['deep-pcm.mov', `${VIDEO} -c:a pcm_s24le -ar 96000`],
    ['ima.mov', `${VIDEO} -c:a adpcm_ima_qt`],
    ['prores.mov', `${SOURCE} -c:v prores -c:a pcm_mulaw`],
    ['phone.3gp', `${SOURCE} -c:v h263 -c:a aac`],
    ['fragments.mp4', `${VIDEO} -g 5 -movflags frag_keyframe+empty_moov`],
    ['later-fragments.mp4', `${VIDEO} -g 5 -movflags frag_keyframe+omit_tfhd_offset`],
    ['dash.mp4', `${VIDEO} -g 5 -movflags frag_keyframe+dash+global_sidx`],
    ['chapters.mp4', `-i chapters.txt ${VIDEO} -map_chapters 0`],
    ['cover.mp4', `-i cover.jpg ${SOURCE} -map 1 -map 2 -map 0 -c:v:1 copy -disposition:v:1 attached_pic`],
  ])('takes the place out of %s, and leaves its frames, sound and colours', async (name, options) => {
    writeFileSync(join(cwd, 'chapters.txt'), ';FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1\nSTART=0\nEND=2\ntitle=secret\n');
    copyFileSync('test/fixtures/pictures/plain.jpg', join(cwd, 'cover.jpg'));
    ffmpeg(`${options} ${PLACE} ${name}`);
    // exiftool does not write to fragments.
    if (!options.includes('frag_')) run(`exiftool ${TAGS} -Keys:GPSCoordinates=48.8584,2.2945 ${name}`);
    const cleaned = await expectCleaned(name);
    const packetsOf = (file) => ffmpeg(`-i ${file} -map 0:V -map 0:a -c copy -f framemd5 -`);
    expect(packetsOf(cleaned)).toBe(packetsOf(name));
    if (name === 'cover.mp4') return;
    expect(framesOf(cleaned)).toBe(framesOf(name));
    expect(streamsOf(cleaned)).toBe(streamsOf(name));
  });

  it('leaves a video’s rotation', async () => {
    copyFileSync('test/fixtures/pictures/placed.mp4', join(cwd, 'turned.mp4'));
    expect(streamsOf(await expectCleaned('turned.mp4'))).toMatch(/rotation=-90/);
  });

  it.each([
    ['subtitles.mp4', `-i route.srt ${VIDEO} -c:s mov_text`, 'errorMetadataTrack'],
    ['stills.mov', `${SOURCE} -c:v mjpeg`, 'errorMetadataTrack'],
    ['stills.mp4', `${SOURCE} -c:v mjpeg -movflags empty_moov`, 'errorMetadataTrack'],
    [
      'locked.mp4',
      `${VIDEO} -encryption_scheme cenc-aes-ctr -encryption_key ${'1'.repeat(32)} -encryption_kid ${'2'.repeat(32)}`,
      'errorMetadataFormat',
    ],
    ...['mkv', 'webm', 'avi', 'flv', 'wmv', 'ts', 'm2ts', 'ogv'].map((extension) => [
      `a.${extension}`,
      `${SOURCE} -ar ${extension === 'webm' ? 48000 : 44100}`,
      'errorMetadataFormat',
    ]),
    ['a.mpg', `${SOURCE} -r 25 -ar 44100`, 'errorMetadataFormat'],
    ['a.mxf', `${SOURCE} -r 25 -ar 48000`, 'errorMetadataFormat'],
  ])('refuses %s by its content', async (name, options, key) => {
    writeFileSync(join(cwd, 'route.srt'), '1\n00:00:00,000 --> 00:00:01,000\nGPS(48.8584, 2.2945)\n');
    ffmpeg(`${options} ${PLACE} ${name}`);
    expect(
      await clean(read(name)).then(
        () => 'sent',
        (error) => error.key,
      ),
    ).toBe(key);
  });

  it.each([
    ['thumbnail.heic', '-t 32'],
    ['plain.avif', '-A'],
    ['thumbnail.avif', '-A -t 32'],
  ])('takes the place out of %s, and leaves its pixels, transparency and orientation', async (name, options) => {
    ffmpeg('-f lavfi -i testsrc=130x98,format=rgba,colorchannelmixer=aa=0.5 -frames:v 1 source.png');
    run(`heif-enc ${options} source.png -o ${name}`);
    run(`exiftool ${TAGS} -GPSLatitude=48.8584 -SerialNumber=secret -Orientation#=6 ${name}`);
    const cleaned = await expectCleaned(name);
    const pixelsOf = (file) => (run(`heif-convert ${file} ${file}.png`), framesOf(`${file}.png`));
    expect(pixelsOf(cleaned)).toBe(pixelsOf(name));
    expect(tagsOf(cleaned)).toMatch(/Orientation +: 6/);
    expect(run(`exiftool -ImageSize ${cleaned}`)).toBe(run(`exiftool -ImageSize ${name}`));
    expect(run(`heif-info ${cleaned}`)).toMatch(/alpha channel: yes/);
    expect(run(`heif-info ${cleaned}`)).not.toMatch(/thumbnail:/);
  });

  it.each(['gif', 'avif'])('takes the place out of an animated %s, and leaves its frames', async (extension) => {
    const name = `animation.${extension}`;
    ffmpeg(`-f lavfi -i testsrc=64x64:r=5 -t 1 -cpu-used 8 ${name}`);
    run(`exiftool ${TAGS} ${name}`);
    expect(framesOf(await expectCleaned(name))).toBe(framesOf(name));
  });

  it.each(['jpg', 'png', 'webp'])('keeps the mark of Adobe RGB and the density of a %s', async (extension) => {
    const name = `adobe.${extension}`;
    copyFileSync(`test/fixtures/pictures/plain.${extension}`, join(cwd, name));
    run(
      `exiftool ${TAGS} -GPSLatitude=48.8584 -InteropIFD:InteropIndex#=R03 -ExifIFD:ColorSpace#=65535 -ExifIFD:Gamma=2.2 -IFD0:XResolution=300 -IFD0:YResolution=300 ${name}`,
    );
    const tags = tagsOf(await expectCleaned(name));
    for (const mark of [/InteropIndex +: R03/, /ColorSpace +: 65535/, /Gamma +: 2.2/, /IFD0\] +XResolution +: 300/])
      expect(tags).toMatch(mark);
  });
});
