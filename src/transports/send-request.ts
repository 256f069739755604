// Loaded by name, `http/send-request.js` would bring a bundler's namespace helper into every upload.
export { sendRequest } from './http/send-request.js';
