// @vitest-environment jsdom
import './suite.js';
