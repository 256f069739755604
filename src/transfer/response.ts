export interface TransferResponse {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** The parsed JSON, or else the text. */
  body: unknown;
  /** The body as it came. */
  text?: string;
  /** The URL that answered, after any redirects. */
  url?: string;
  /** What the protocol calls the stored file: the tus URL or the S3 key. */
  reference?: string;
  /** Nothing was sent, because `alreadyUploaded` knew the file. */
  skipped?: boolean;
}
