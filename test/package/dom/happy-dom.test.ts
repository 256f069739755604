// @vitest-environment happy-dom
import './suite.js';
