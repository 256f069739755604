/** The errors that only an attempt can meet. */
export const attemptStrings = {
  errorInvalid: 'This file is not accepted.',
  errorChecksum: 'The file was damaged on the way to the server.',
  errorTimeout: 'The server did not answer in time.',
  errorStalled: 'The connection went silent.',
  errorLost: 'The server no longer has the part that was sent.',
  errorProtocol: 'The server does not follow the protocol: {detail}',
  errorRefusedSize: 'Too large for the server. {detail}',
  errorRefused: 'The server did not accept the file.',
  errorDelete: 'It could not be deleted. {detail}',
  errorRedirected: 'The server answered with a web page. You may need to sign in again.',
};
