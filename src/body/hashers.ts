// Named here, so that a bundler keeps only these of the library's many algorithms.
export { createMD5, createSHA1, createSHA256 } from 'hash-wasm';
