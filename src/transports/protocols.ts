import type { MaybePromise, Protocol, ResolvedOptions } from '../queue/options.js';
import type { Transport } from '../queue/transport.js';
import { form } from './form.js';
import { raw } from './raw.js';

const protocols: Record<Protocol, () => MaybePromise<Transport>> = {
  form: () => form,
  raw: () => raw,
};

export function transportFor({ transport, protocol }: ResolvedOptions): MaybePromise<Transport> {
  return transport ?? protocols[protocol]();
}
