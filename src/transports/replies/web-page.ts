import type { TransferResponse } from '../../transfer/response.js';

export function isWebPage({ headers, text = '' }: TransferResponse): boolean {
  return /html/i.test(headers['content-type'] ?? '') || /^\s*<(!doctype html|html)/i.test(text);
}
