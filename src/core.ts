export { download, DownloadQueue } from './download/download-queue.js';
export type { Destination, DownloadOptions, DownloadQueueOptions, DownloadTarget } from './download/options.js';
export type { BodyFunction, BodyPiece, BodyStream, Source, WholeBody } from './transfer/source.js';
export { formatBytes, formatDuration, formatPercent, formatSpeed } from './meter/format.js';
export type { FormatOptions, Units } from './meter/format.js';
export { meteredStream, type Countable } from './meter/metered-stream.js';
export { SpeedMeter } from './meter/speed-meter.js';
export { registerLocale } from './locales/registry.js';
export type { Message, StringKey, Strings } from './locales/english.js';
export type { Row, Snapshot } from './queue/snapshot.js';
export type { StateCounts } from './queue/totals.js';
export { TransferError, type ErrorCode } from './transfer/errors.js';
export type { DownloadEventMap, EventDetails, UploadEventMap } from './queue/events.js';
export type {
  ChecksumAlgorithm,
  ChunkFormat,
  Compression,
  PerRequest,
  Protocol,
  Size,
} from './transfer/options/settings.js';
export type { FieldValues, HeaderValues, MaybePromise, NamedValues } from './transfer/options/values.js';
export type { ExistingFile } from './transfer/existing-file.js';
export type { Progress } from './transfer/progress.js';
export type * from './transfer/options/s3-options.js';
export type { Transfer, TransferState } from './transfer/transfer.js';
export type { TransferResponse } from './transfer/response.js';
export type * from './transfer/transport.js';
export { attachDropZone } from './upload/attach-drop-zone.js';
export { TransferQueue } from './upload/transfer-queue.js';
export type { HttpRequest } from './transports/http/request.js';
export { sendRequest } from './transports/lazy-request.js';
