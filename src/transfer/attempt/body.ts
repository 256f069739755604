/** The bytes that an attempt moves. A feature that has a say in them wraps the body that it finds. */
export interface Body {
  /** All of it. A stream has none, and can be read only once. */
  readonly blob?: Blob;
  /** The server keeps what it got of a broken request, so one that outruns a new `maxSpeed` may be cut. */
  readonly survivesCut?: boolean;
  /** It continues an upload whose record does not say with which fields that began. */
  readonly fieldsUnknown?: boolean;
  read(offset: number, length: number): Promise<Blob>;
  /** Hears how many bytes the server says it has, and throws if those cannot be trusted. */
  checkStored(bytes: number): void;
  /** Hears that the attempt has saved a checkpoint. */
  saved(): void;
  /** The bytes that are safe, where those count even if the attempt ends before it has reported them. */
  storedAtEnd(): number | undefined;
}

export function plainBody(blob?: Blob | null): Body {
  return {
    blob: blob ?? undefined,
    read: (offset, length) => Promise.resolve(blob!.slice(offset, offset + length)),
    checkStored() {},
    saved() {},
    storedAtEnd: () => undefined,
  };
}
