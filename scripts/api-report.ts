import { writeFileSync } from 'node:fs';
import { API_REPORT, describeApi } from './api-report/describe-api.js';

writeFileSync(API_REPORT, describeApi());
console.log(`Wrote ${API_REPORT}`);
