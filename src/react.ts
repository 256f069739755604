'use client';

export type { JsxRowRenderer, UploadProgressProps } from './bindings/react/props.js';
export { UploadProgress } from './bindings/react/upload-progress.js';
export { useUploads, type Uploads } from './bindings/react/use-uploads.js';
export type { UploadProgress as UploadProgressElement } from './element/upload-progress.js';
export type { Row, Snapshot } from './queue/snapshot.js';
