import axios from 'axios';
import { offer } from '../page/client.js';

const CONCURRENCY = 4;

offer((files) => {
  const waiting = files.values();
  async function work(): Promise<void> {
    for (const file of waiting) {
      const form = new FormData();
      form.append('file', file);
      await axios.post('/upload', form);
    }
  }
  return Promise.all(Array.from({ length: CONCURRENCY }, work));
});
