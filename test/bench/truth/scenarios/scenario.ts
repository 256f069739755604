/** The conditions of an upload. A trace holds the same fields. */
export interface Conditions {
  /** Steps of [second, Mbit/s]. A rate of 0 is an outage. */
  link: [number, number][];
  /** The size of the router's queue. */
  queueBytes: number;
  /** Sizes in bytes. */
  files: number[];
  /** How long the server thinks before it replies. */
  serverMs?: number;
  /** The sender's congestion control, if not cubic. */
  congestion?: string;
}

export interface Scenario extends Conditions {
  name: string;
  /** The key in `server/receivers.ts` of what takes the upload, if not `sink`. */
  receiver?: string;
  /** What speaks HTTP/2 to the browser. The page then comes from there too, as on a real site. Chromium only. */
  http2?: 'node' | 'nginx';
  /** Attributes for our element. `{server}` in a value becomes the server's origin. */
  attributes?: Record<string, string>;
}

export function conditionsOf({ link, queueBytes, files, serverMs, congestion }: Conditions): Conditions {
  return { link, queueBytes, files, serverMs, congestion };
}
