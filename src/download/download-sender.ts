import { Runner, type RunnerHost } from '../queue/runner.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { Transfer } from '../transfer/transfer.js';
import { isReachable } from '../transports/http/connectivity.js';
import { discardDownload, fetchDownload } from './fetch-download.js';
import type { DownloadTarget } from './options.js';

export function createDownloadRunner(
  host: RunnerHost,
  targetOf: (download: Transfer) => [url: string, target: DownloadTarget],
): Runner {
  return new Runner(host, () => ({
    send: (attempt: RunningAttempt<never>) => fetchDownload(attempt, ...targetOf(attempt.upload)),
    // Even a download that could not be continued has a destination to close.
    discard: (download) => void discardDownload(download, targetOf(download)[1]),
    isReachable,
  }));
}
