import axios from 'axios';
import type { Client } from './client.js';
import { offer } from './measure.js';

const CONCURRENCY = 4;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

const bareAxios: Client = (files, { endpoint }) => {
  const totalBytes = sum(files.map((file) => file.size));
  const loaded = files.map(() => 0);
  const rates = files.map(() => 0);
  const waiting = files.entries();

  async function sendInTurn() {
    for (const [index, file] of waiting) {
      const body = new FormData();
      body.append('file', file);
      let running = true;
      await axios.post(endpoint, body, {
        onUploadProgress({ progress = 0, rate = 0 }) {
          // axios's throttle can deliver a report after the reply.
          if (!running) return;
          loaded[index] = progress * file.size;
          rates[index] = rate;
        },
      });
      running = false;
      loaded[index] = file.size;
      rates[index] = 0;
    }
  }

  return {
    upload: () => Promise.all(Array.from({ length: CONCURRENCY }, sendInTurn)),
    read() {
      const speed = sum(rates) || null;
      return { percent: (100 * sum(loaded)) / totalBytes, speed, eta: speed && (totalBytes - sum(loaded)) / speed };
    },
  };
};

offer(bareAxios);
