import type { AxiosHeaders } from 'axios';
import type { TransferResponse } from '../../transfer/response.js';

export function plainHeaders(headers: AxiosHeaders): Record<string, string> {
  return { ...headers.toJSON(true) };
}

export function toResponse(status: number, headers: Record<string, string>, data: unknown): TransferResponse {
  const text = typeof data === 'string' ? data : (JSON.stringify(data) ?? '');
  let body: unknown = text;
  // Servers label JSON carelessly, but a bare number that is not labelled as JSON is text.
  if (/json/i.test(headers['content-type'] ?? '') || /^\s*[{[]/.test(text)) {
    try {
      body = JSON.parse(text);
    } catch {
      // It stays text.
    }
  }
  return { status, headers, body, text };
}
