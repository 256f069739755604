import type { OutgoingHttpHeaders } from 'node:http';

/** A refusal whose message is fit to show to the person uploading. */
export class Problem extends Error {
  override readonly name = 'Problem';

  constructor(
    readonly status: number,
    detail: string,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(detail);
  }
}
