/** A file that the server has already. */
export interface ExistingFile {
  name: string;
  /** What the form sends for it. */
  value: string | number;
  size?: number;
  type?: string;
  /** Where its name links to. */
  url?: string;
  /** The URL of a small picture of it. */
  thumbnail?: string;
}
