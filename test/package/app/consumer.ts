import { TransferQueue, UploadProgress, type Transfer } from 'upload-progress';
import { formatBytes, registerLocale, type TransferOptions } from 'upload-progress/core';
import { DownloadProgress } from 'upload-progress/download';
import { UploadProgress as Unregistered } from 'upload-progress/element';
import { strings } from 'upload-progress/locales/de';

const options: TransferOptions = { endpoint: '/files', protocol: 'tus' };
export const uploads: Transfer[] = new TransferQueue(options).addFiles([]);
export const uploader: UploadProgress = document.createElement('upload-progress');
export const downloader: DownloadProgress = document.createElement('download-progress');
export class Branded extends Unregistered {}

registerLocale('de-CH', strings);
document.addEventListener('upload-progress', ({ detail }) => formatBytes(detail.progress.loaded));

// @ts-expect-error -- there is no such protocol
uploader.protocol = 'ftp';
// @ts-expect-error -- what is internal is left out
uploader.optionsChanged();
