/** The strings of dropped folders. */
export const folderStrings = {
  errorEmptyFolder: 'The folder is empty.',
};
