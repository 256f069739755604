export { UploadProgress } from './element/upload-progress.js';
export type { Variant } from './element/transfer-element.js';
