/** A departure from what the real server does, for the requests that match. */
export interface Interception {
  method?: string;
  /** A regular expression for the path and query. */
  url?: string;
  /** How many matching requests pass untouched first. */
  skip?: number;
  /** How many it applies to. By default one. */
  times?: number;
  /** Reads the request and answers this, without the real server. */
  reply?: { status: number; headers?: Record<string, string>; body?: string };
  /** Keeps the request from the real server until `release()`. */
  hold?: boolean;
  /** Lets the real server do its work, and resets the connection in place of its reply. */
  loseReply?: boolean;
  /** Lets the real server do its work, and answers with this status. */
  status?: number;
  /** Rewrites headers of the real reply, as `[pattern, replacement]` by lower-case name. */
  rewrite?: Record<string, [pattern: string, replacement: string]>;
}

/** A request other than a preflight. */
export interface SeenRequest {
  method: string;
  /** The path and query. */
  url: string;
  headers: Record<string, string>;
  /** Set once it is answered. */
  status?: number;
  held?: boolean;
}
