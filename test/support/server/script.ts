/** How an endpoint treats one request. The empty step reads the body and answers 200 with `{}`. */
export interface Step {
  status?: number;
  headers?: Record<string, string>;
  /** An object is sent as JSON, and a string as plain text unless `headers` has a `content-type`. */
  body?: string | object;
  /** How long to wait between the request's last byte and the reply. */
  delayMs?: number;
  /** Reads the request no faster than this. */
  bytesPerSecond?: number;
  /** Resets the connection once this much of the request has been read. */
  resetAtByte?: number;
  /** Notes the whole body in the arrival. */
  keepBody?: boolean;
  /** Stops until the test calls `release()`: after that many request bytes, before the reply, or halfway through it. */
  hold?: number | 'reply' | 'mid-reply';
}

export interface ArrivedFile {
  /** The multipart field and file name, which a raw body lacks. */
  field?: string;
  name?: string;
  type?: string;
  size: number;
  sha256: string;
}

/** What the server saw of one request. Times are milliseconds on the server's own clock. */
export interface Arrival {
  method: string;
  query: Record<string, string>;
  headers: Record<string, string | string[] | undefined>;
  /** Body bytes read so far, multipart framing included. */
  bytes: number;
  fields: Record<string, string>;
  /** With `keepBody`, one character for each byte. */
  body?: string;
  /** Set once the whole file has arrived. */
  file?: ArrivedFile;
  state: 'open' | 'held' | 'answered' | 'reset' | 'aborted';
  startedAtMs: number;
  answeredAtMs?: number;
}

export interface EndpointOptions {
  /** Serves the endpoint from the second origin. */
  crossOrigin?: boolean;
  /** Whether the second origin allows the page to call it. It does by default. */
  cors?: boolean;
}
