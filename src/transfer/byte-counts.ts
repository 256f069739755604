/** How far one transfer has come, in the file's own bytes. */
export interface ByteCounts {
  /** Handed to the network. */
  readonly loaded: number;
  /** Acknowledged by the server. */
  readonly confirmed: number;
  /** What the percent goes by: `confirmed` where the server reports, and `loaded` elsewhere. */
  readonly credited: number;
  /** Kept by the server from one attempt to the next. */
  readonly stored: number;
}

/** The counts when the server has these bytes, and none are on their way. */
export function atRest(bytes: number): ByteCounts {
  return { loaded: bytes, confirmed: bytes, credited: bytes, stored: bytes };
}

export const NO_BYTES = atRest(0);

export function capped({ loaded, confirmed, credited, stored }: ByteCounts, size: number | null): ByteCounts {
  const most = size ?? Infinity;
  return {
    loaded: Math.min(loaded, most),
    confirmed: Math.min(confirmed, most),
    credited: Math.min(credited, most),
    stored,
  };
}
