/** The strings of `protocol="submit"`. */
export const plainFormStrings = {
  formUnsure: 'The form may have arrived. Check before you send it again.',
  lastSent: 'Last sent: {name}',
  restore: 'Choose again',
  resend: 'Send the form again',
};
