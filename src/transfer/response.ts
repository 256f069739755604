export interface TransferResponse {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** The parsed JSON, or else the text. */
  body: unknown;
  /** The body as it came. */
  text?: string;
  /** With `filesPerRequest`, `body` is this file's entry in the reply's list. This is the reply around it, without the others. */
  envelope?: unknown;
  /** The URL that answered, after any redirects. */
  url?: string;
  /** What the protocol calls the stored file: the tus URL, the S3 key, the blob's URL, or its id. */
  reference?: string;
  /** Nothing was sent, because `alreadyUploaded` knew the file. */
  skipped?: boolean;
}
