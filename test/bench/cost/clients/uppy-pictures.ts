import Compressor from '@uppy/compressor';
import { uppy } from './uppy.js';

uppy.use(Compressor, { maxWidth: 2048, maxHeight: 2048, quality: 0.8 });
