export { UploadProgress } from './element/upload-progress.js';
export type { Variant } from './element/transfer-element.js';
export type { RowRenderer } from './element/templates/view.js';
