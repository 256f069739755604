/** Text with `{placeholders}`, or one such text for each plural category of `{count}`. */
export type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

/** Every string that a person can see or hear. */
export const english = {
  prompt: { one: 'Drop a file here', other: 'Drop files here' },
  browse: { one: 'Choose a file', other: 'Choose files' },
  browseFolder: 'Choose a folder',
  sizeHint: 'Up to {size} each',
  list: 'Files',
  total: 'Total progress',
  amount: '{loaded} of {total}',
  timeLeft: '{time} left',

  queued: 'Queued',
  preparing: 'Preparing',
  sending: 'Uploading',
  stalled: 'Stalled',
  waiting: 'Waiting for the server',
  receiving: 'Receiving the reply',
  paused: 'Paused',
  offline: 'Offline, waiting for a connection',
  retrying: 'Trying again in {time}',
  fileless: 'Choose the file again to go on',
  done: 'Uploaded',
  failed: 'Failed',
  cancelled: 'Cancelled',

  downloading: 'Downloading',
  downloaded: 'Downloaded',

  summaryReady: { one: '{count} file ready', other: '{count} files ready' },
  summaryCount: '{done} of {count} done',
  summaryDone: { one: '{count} file uploaded', other: '{count} files uploaded' },
  summaryDownloaded: { one: '{count} file downloaded', other: '{count} files downloaded' },
  summaryFailed: { one: '{count} file failed', other: '{count} files failed' },
  rejected: { one: '{count} file was not added', other: '{count} files were not added' },

  announceStart: { one: 'Uploading {count} file', other: 'Uploading {count} files' },
  announceDownload: { one: 'Downloading {count} file', other: 'Downloading {count} files' },
  formRequired: 'Please add a file.',
  formFailed: '{name} was not uploaded. Retry it or remove it.',
  formHeld: 'The form will be sent when the upload is done.',

  start: 'Upload',
  startDownload: 'Download',
  pause: 'Pause',
  resume: 'Resume',
  cancel: 'Cancel',
  retry: 'Retry',
  remove: 'Remove',
  clear: 'Clear',
  dismiss: 'Dismiss',
  actionOnFile: '{action} {name}',

  errorType: 'This type of file is not accepted. Use {accept}.',
  errorInvalid: 'This file is not accepted.',
  errorTooLarge: 'Too large. The limit is {size}.',
  errorTooSmall: 'Too small. The minimum is {size}.',
  errorTooMany: { one: 'Too many files. The limit is one.', other: 'Too many files. The limit is {count}.' },
  errorUnreadable: 'The file cannot be read. It may have been changed, moved or deleted.',
  errorProducer: 'The data could not be produced: {detail}',
  errorChecksum: 'The file was damaged on the way to the server.',
  errorWrite: 'The file could not be saved: {detail}',
  errorDownload: 'The connection failed before the whole file arrived.',
  errorChanged: 'The file has changed on the server since the download began.',
  errorNetwork:
    'The connection failed. If the network is fine, the file size may be over the server’s limit, or the server may not allow this site (CORS).',
  errorTimeout: 'The server did not answer in time.',
  errorStalled: 'The connection went silent.',
  errorLost: 'The server no longer has the part that was sent.',
  errorOtherTab: 'Another tab is uploading this file.',
  errorProtocol: 'The server does not follow the protocol: {detail}',
  errorRefusedSize: 'Too large for the server. {detail}',
  errorHttp: 'The server answered with error {status}.',
  errorOwn: '{detail}',
  errorRefused: 'The server did not accept the file.',
  errorRedirected: 'The server answered with a web page. You may need to sign in again.',
  errorConfig: 'Not set up correctly: {detail}',
} satisfies Record<string, Message>;

export type StringKey = keyof typeof english;
export type Strings = Record<StringKey, Message>;
