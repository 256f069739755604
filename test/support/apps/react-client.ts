export { flushSync } from 'react-dom';
export { createRoot, hydrateRoot } from 'react-dom/client';
export { app } from './react-form.js';
