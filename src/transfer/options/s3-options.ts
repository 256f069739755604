import type { Transfer } from '../transfer.js';
import type { MaybePromise } from './values.js';

/** A signed request to the bucket. */
export interface S3Request {
  url: string;
  /** By default `POST` when there are `fields`, and otherwise `PUT`. */
  method?: string;
  /** The fields of a presigned POST. */
  fields?: Record<string, string>;
  /** Headers that the signature covers. */
  headers?: Record<string, string>;
  /** The object's key, where it is neither in `fields` nor the whole path of the URL. */
  key?: string;
}

/** A multipart upload in the bucket. */
export interface S3Upload {
  key: string;
  uploadId: string;
}

export interface S3Part {
  PartNumber: number;
  ETag: string;
  Size?: number;
  /** The part's digest in Base64, where the signature covered it. */
  ChecksumSHA256?: string;
  ChecksumSHA1?: string;
}

/** What the `checksum` option asks the signature to cover. The routes get the same names in their query. */
export interface S3Checksum {
  checksumAlgorithm?: 'SHA256' | 'SHA1' | 'MD5';
  /** In Base64. */
  checksum?: string;
}

type Step<Details, Answer> = (upload: Transfer, details: Details & { signal: AbortSignal }) => MaybePromise<Answer>;

/** The application's own signing. A step that is left out uses its route under `endpoint`. */
export interface S3Signer {
  signUpload?: Step<S3Checksum, S3Request>;
  createMultipart?: Step<Pick<S3Checksum, 'checksumAlgorithm'>, S3Upload>;
  listParts?: Step<S3Upload, S3Part[]>;
  signPart?: Step<S3Upload & S3Checksum & { partNumber: number }, S3Request>;
  completeMultipart?: Step<S3Upload & { parts: S3Part[] }, unknown>;
  abortMultipart?: Step<S3Upload, unknown>;
}
