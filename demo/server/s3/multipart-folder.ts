import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { BucketError, element } from './xml.js';

const LEAST_PART_BYTES = 5 * 2 ** 20;

interface Part {
  number: number;
  md5: string;
  size: number;
}

/** The multipart operations and checks that s3rver lacks, done on the folder where it keeps an upload's parts. */
export class MultipartFolder {
  private constructor(readonly path: string) {}

  static async open(uploadsPath: string, uploadId: string, key: string): Promise<MultipartFolder> {
    const path = join(uploadsPath, uploadId);
    const owner = /^[\da-f]+$/.test(uploadId) && (await readFile(join(path, 'key'), 'utf8').catch(() => {}));
    if (owner !== key) throw new BucketError(404, 'NoSuchUpload', 'The specified upload does not exist.');
    return new MultipartFolder(path);
  }

  async listAsXml(): Promise<string> {
    const parts = (await this.#parts()).map(
      ({ number, md5, size }) =>
        `<Part>${element('PartNumber', number)}${element('ETag', `"${md5}"`)}${element('Size', size)}</Part>`,
    );
    return `<ListPartsResult>${element('IsTruncated', 'false')}${parts.join('')}</ListPartsResult>`;
  }

  abort(): Promise<void> {
    return rm(this.path, { recursive: true, force: true });
  }

  /** Refuses a Complete request as S3 would. Returns the size of the object that it makes. */
  async checkCompletion(xml: string): Promise<number> {
    const stored = new Map((await this.#parts()).map((part) => [part.number, part]));
    let previous: Part | undefined;
    let size = 0;
    for (const [named] of xml.matchAll(/<Part>.*?<\/Part>/gs)) {
      const part = stored.get(Number(/<PartNumber>(\d+)/.exec(named)?.[1]));
      if (!part || !named.includes(part.md5)) throw new BucketError(400, 'InvalidPart', 'A part was not found.');
      if (previous && previous.number >= part.number) {
        throw new BucketError(400, 'InvalidPartOrder', 'The parts are not in ascending order.');
      }
      if (previous && previous.size < LEAST_PART_BYTES) {
        throw new BucketError(400, 'EntityTooSmall', 'A part other than the last is under 5 MiB.');
      }
      previous = part;
      size += part.size;
    }
    if (!previous) throw new BucketError(400, 'MalformedXML', 'Name at least one part.');
    return size;
  }

  /** s3rver writes a part's checksum last, so that marks a part as whole. */
  async #parts(): Promise<Part[]> {
    const numbers = (await readdir(this.path)).filter((name) => name.endsWith('.md5')).map((name) => parseInt(name));
    const parts = [];
    for (const number of numbers.sort((a, b) => a - b)) {
      const path = join(this.path, String(number));
      parts.push({ number, md5: await readFile(`${path}.md5`, 'utf8'), size: (await stat(path)).size });
    }
    return parts;
  }
}
