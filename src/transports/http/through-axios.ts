import axios from 'axios';
import { sendThroughInstance } from './through-instance.js';

/** The whole of axios is fetched only where there is neither XHR nor an instance of the application's, as in Node. */
export const sendThroughAxios = sendThroughInstance.bind(undefined, axios);
