import type { Encoding } from '../../body/encode.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { ChecksumAlgorithm } from '../../transfer/options/settings.js';
import type { TransferResponse } from '../../transfer/response.js';

const NAMES: Record<ChecksumAlgorithm, string> = { 'sha-256': 'sha256', 'sha-1': 'sha1', md5: 'md5' };

/** How to send `Upload-Checksum`: by the `checksum` option if the server lists it, by another that it does, or not. */
export async function tusChecksum(
  attempt: RunningAttempt,
  capabilities: () => Promise<TransferResponse>,
): Promise<Encoding> {
  const wanted = attempt.options.checksum;
  if (!wanted) return {};
  const { headers } = await capabilities();
  const listed = headers['tus-checksum-algorithm']?.toLowerCase().split(/\s*,\s*/) ?? [];
  const algorithms = [wanted, ...(Object.keys(NAMES) as ChecksumAlgorithm[])];
  return {
    checksum: algorithms.find((algorithm) => listed.includes(NAMES[algorithm])),
    digestHeaders: (digest, algorithm) => ({ 'Upload-Checksum': `${NAMES[algorithm]} ${digest}` }),
  };
}
