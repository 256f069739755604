import { loadDownloadRunner } from '../../src/download/download-driver.js';
import { loadUploadRunner } from '../../src/upload/upload-driver.js';

// An import takes real time, which a test on a fake clock never lets pass.
await Promise.all([loadUploadRunner(), loadDownloadRunner()]);
