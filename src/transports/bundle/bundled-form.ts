import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { Owner } from '../../transfer/owner.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transport } from '../../transfer/transport.js';
import { fieldParts } from '../http/field-values.js';
import type { Member } from './bundle-request.js';
import { Bundle, sendTogether } from './bundle.js';
import { KeyedGroup } from './keyed-group.js';

const REQUEST_BYTES = 8e6;

/** The bundles that still take files, by what their files must have in common. */
const openBundles = new WeakMap<Owner, Map<string, Bundle>>();

/** `form`, with several files in one request. */
export const bundledForm: Transport = {
  async send(attempt: RunningAttempt) {
    const { options, signal } = attempt;
    const retries = attempt.history?.retries ?? 0;
    // A fault that keeps coming back may be one file's doing, so each try is in smaller company, and the last is alone.
    let most = retries && retries >= options.retries ? 1 : Math.ceil(options.filesPerRequest! / 3 ** retries);
    for (;;) {
      const outcome = await joinBundle(attempt, most);
      signal.throwIfAborted();
      if (typeof outcome !== 'number') return outcome;
      most = outcome;
      attempt.rewind();
      await attempt.resources.slots.acquire(attempt);
    }
  },
};

async function joinBundle(attempt: RunningAttempt, most: number): Promise<TransferResponse | number> {
  const { options, upload, signal } = attempt;
  const [url, headers, fields] = [await attempt.endpoint(), await attempt.headers(), await attempt.fields()];
  signal.throwIfAborted();
  if (fields.relativePath === upload.path) delete fields.relativePath;
  // A Blob among the fields cannot be compared, so its file goes alone.
  const texts = fieldParts(fields).map(([name, value]) => [name, typeof value === 'string' ? value : upload.id]);
  const key = JSON.stringify([most, url, options.method, options.fieldName, headers, texts]);
  const open = openBundles.get(upload.owner) ?? new Map<string, Bundle>();
  openBundles.set(upload.owner, open);
  return new Promise((resolve, reject) => {
    const member = { attempt, url, fields, resolve, reject };
    const group = KeyedGroup.of(upload);
    if (group) return void rejoin(group, member, most);
    if (open.get(key)?.add(member)) return;
    const limits = { files: most, bytes: options.maxRequestSize ?? REQUEST_BYTES };
    const bundle = new Bundle(member, limits, () => open.delete(key));
    if (most > 1) open.set(key, bundle);
  });
}

async function rejoin(group: KeyedGroup, member: Member, most: number): Promise<void> {
  const members = await group.join(member);
  if (!members) return;
  const { slots } = member.attempt.resources;
  slots.join(group, 0);
  await slots.acquire(group);
  await sendTogether(members, most, group);
  slots.release(group);
}
