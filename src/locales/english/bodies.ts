/** The strings of bodies that the application makes. */
export const bodyStrings = {
  errorProducer: 'The data could not be produced: {detail}',
};
