// What the judge needs only for a reply that is in doubt.
export { redirectError } from './redirects.js';
export { reportsFailure } from './failure-in-body.js';
export { replyError } from './reply-error.js';
