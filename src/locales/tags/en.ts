// English is built in, so there is nothing to register.
export { english as strings } from '../english.js';
