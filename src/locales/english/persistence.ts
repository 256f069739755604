/** The strings of `persist`. */
export const persistenceStrings = {
  fileless: 'Choose the file again to go on',
  errorOtherTab: 'Another tab is uploading this file.',
};
