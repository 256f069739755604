import type { ServerResponse } from 'node:http';

/** A refusal in S3's own terms. */
export class BucketError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function element(tag: string, text: string | number): string {
  return `<${tag}>${String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</${tag}>`;
}

export function sendXml(response: ServerResponse, status: number, xml: string): void {
  response.writeHead(status, { 'content-type': 'application/xml', 'access-control-allow-origin': '*' });
  response.end(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`);
}

export function sendBucketError(response: ServerResponse, { status, code, message }: BucketError): void {
  sendXml(response, status, `<Error>${element('Code', code)}${element('Message', message)}</Error>`);
}
