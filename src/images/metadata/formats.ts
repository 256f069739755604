/* eslint-disable no-control-regex -- the signatures are bytes */
import { accepts } from '../../intake/accept.js';
import { readBytes, textAt, viewOf } from '../bytes.js';
import { formatOf } from '../probe.js';

/** `boxes` is the ISO base media file format, which HEIC, AVIF, MP4, MOV and 3GP share. */
export type Container = 'jpeg' | 'png' | 'webp' | 'gif' | 'boxes';

const HEAD_BYTES = 4096;

/** Pictures and videos that can hold a place, and that nothing here can clean. */
const OTHER_SIGNATURES = [
  /^(II[*+U]\0|MM\0[*+]|IIR[OS]|MMOR|FUJIFILM|FOVb|\0MRM|II.{4}HEAPCCDR|.{4}ftypcrx )/s, // TIFF and cameras' raw files
  /^(\0\0\0.(JXL |jP {2})|8BPS\0|II\xbc.\x08|\x8aMNG)/s, // JPEG XL, JPEG 2000, Photoshop, JPEG XR, MNG
  /^(RIFF.{4}AVI|FLV\x01|\.RMF\0|\0\0\x01[\xb3\xba](?![a-z]{4})|\x06\x0e\+4)/s, // AVI, Flash, Real, MPEG, MXF
  /^OggS.*\x80theora/s,
  /^((G.{187}){5}|(.{4}G.{187}){5})/s, // Transport streams, such as AVCHD
];
/** Matroska, WebM and Windows Media, which may hold only sound. */
const SOUND_OR_VIDEO = /^(\x1aE\xdf\xa3|0&\xb2u\x8ef)/s;
/** How each of them declares a video track. */
const VIDEO_TRACK = /\x86.V_[A-Z]|\xc0\xef.\xbcM\[/s;

const CLEANED_NAMES = /\.(jpe?g|jfif|a?png|webp|gif|hei[cf]|hif|avif|mp4|m4v|mov|qt|3g[p2])$/i;
/** Systems often give these no type. */
const OTHER_NAMES = /\.(dng|cr[23w]|nef|arw|orf|rw2|raf|pef|jxl|jp2|psd|m2ts|mxf|wmv|flv|ogv|ins[pv])$/i;

/**
 * What a file is to `stripMetadata`. It goes by the content, since names and types can be wrong. A picture or video by its
 * name alone is `damaged` or `unsupported`. Gives nothing for any other file.
 */
export async function containerOf(file: File): Promise<Container | 'unsupported' | 'damaged' | undefined> {
  const { name, type, size } = file;
  const bytes = await readBytes(file, 0, HEAD_BYTES);
  const head = textAt(bytes, 0, HEAD_BYTES);
  const format = formatOf(head);
  if (format === 'jpeg' || format === 'png' || format === 'webp' || format === 'gif') return format;
  const isText = !/[^\t-\r -\xff]/.test(head);
  if (format === 'bmp' || (!isText && OTHER_SIGNATURES.some((signature) => signature.test(head)))) return 'unsupported';
  if (!isText && /^.{4}ftyp/s.test(head)) return 'boxes';
  // QuickTime needs no `ftyp`.
  if (/^.{4}(moov|mdat|wide|free|skip|pnot|uuid|styp|moof)/s.test(head) && viewOf(bytes).getUint32(0) <= size)
    return 'boxes';
  if (!isText && SOUND_OR_VIDEO.test(head)) {
    return accepts('audio/*', name, type) && !VIDEO_TRACK.test(head) ? undefined : 'unsupported';
  }
  // Systems take TypeScript for a transport stream.
  if (isText && /\.m?ts$/i.test(name)) return;
  if (CLEANED_NAMES.test(name)) return 'damaged';
  if (accepts('image/*,video/*', name, type) || OTHER_NAMES.test(name)) return 'unsupported';
}
