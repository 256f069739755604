import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import { isWebPage } from './web-page.js';

/** No object store answers a PUT with a page, so a firewall or a sign-in has. */
export function refuseWebPage(response: TransferResponse): undefined {
  if (response.status < 300 && response.text?.trim() && isWebPage(response))
    throw new TransferError('http', 'errorRedirected', { response });
}
