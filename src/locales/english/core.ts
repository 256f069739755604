/** The strings that are there from the start. */
export const coreStrings = {
  prompt: { one: 'Drop a file here', other: 'Drop files here' },
  browse: { one: 'Choose a file', other: 'Choose files' },
  browseFolder: 'Choose a folder',
  sizeHint: 'Up to {size} each',

  queued: 'Queued',
  preparing: 'Preparing',
  sending: 'Uploading',
  waiting: 'Waiting for the server',
  receiving: 'Receiving the reply',
  paused: 'Paused',
  offline: 'Offline, waiting for a connection',
  retrying: 'Trying again in {time}',
  done: 'Uploaded',
  failed: 'Failed',
  cancelled: 'Cancelled',

  rejected: { one: '{count} file was not added', other: '{count} files were not added' },

  formRequired: 'Please add a file.',
  formTooFew: 'Please add more files. The minimum is {count}.',
  formFailed: '{name} was not uploaded. Retry it or remove it.',
  formHeld: 'The form will be sent when the upload is done.',

  cancel: 'Cancel',
  dismiss: 'Dismiss',
  actionOnFile: '{action} {name}',

  imageFiles: 'pictures',
  videoFiles: 'videos',
  audioFiles: 'audio files',
  textFiles: 'text files',
  errorType: 'This type of file is not accepted. Use {accept}.',
  errorTooLarge: 'Too large. The limit is {size}.',
  errorTooSmall: 'Too small. The minimum is {size}.',
  errorDuplicate: 'This file is already on the list.',
  errorTotalSize: 'Too large in total. The limit is {size}.',
  errorTooMany: { one: 'Too many files. The limit is one.', other: 'Too many files. The limit is {count}.' },
  errorUnreadable: 'The file cannot be read. It may have been changed, moved or deleted.',
  errorNetwork:
    'The connection failed. If the network is fine, the file size may be over the server’s limit, or the server may not allow this site (CORS).',
  errorReload: 'A part of this page could not be loaded. Please reload the page.',
  errorHttp: 'The server answered with error {status}.',
  errorConfig: 'Not set up correctly: {detail}',
};
