/** The strings of downloads. */
export const downloadStrings = {
  downloading: 'Downloading',
  downloaded: 'Downloaded',
  summaryDownloaded: { one: '{count} file downloaded', other: '{count} files downloaded' },
  announceDownload: { one: 'Downloading {count} file', other: 'Downloading {count} files' },
  startDownload: 'Download',
  errorWrite: 'The file could not be saved: {detail}',
  errorDownload: 'The connection failed before the whole file arrived.',
  errorChanged: 'The file has changed on the server since the download began.',
};
