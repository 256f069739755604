export * from './cleanup.js';
export * from './element.js';
export * from './events.js';
export * from './files.js';
export * from './replace.js';
export * from './resources.js';
export * from './server.js';
export * from './wait.js';
