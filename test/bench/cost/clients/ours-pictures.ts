import { element } from './ours.js';

Object.assign(element, { imageMax: 2048, imageQuality: 0.8 });
