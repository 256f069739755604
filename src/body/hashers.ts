// Named here, so that a bundler keeps only these of the library's many algorithms.
export { sha256 } from 'hash-wasm';
