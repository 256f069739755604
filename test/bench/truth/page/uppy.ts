import Uppy from '@uppy/core';
import Dashboard from '@uppy/dashboard';
import XHRUpload from '@uppy/xhr-upload';
import '@uppy/core/css/style.min.css';
import '@uppy/dashboard/css/style.min.css';
import type { Client } from './client.js';
import { offer } from './measure.js';

const textOf = (selector: string) => document.querySelector(selector)?.textContent ?? '';

function shownPercent(): number {
  if (document.querySelector('.uppy-StatusBar.is-complete')) return 100;
  return Number(/(\d+)%/.exec(textOf('.uppy-StatusBar-statusPrimary'))?.[1] ?? 0);
}

function shownSecondsLeft(): number | null {
  const match = /(?:(\d+)h ?)?(?:(\d+)m ?)?(?:(\d+)s)? left/.exec(textOf('.uppy-StatusBar-additionalInfo'));
  if (!match) return null;
  const [, hours = 0, minutes = 0, seconds = 0] = match;
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

const dashboard: Client = (files, { endpoint }) => {
  const uppy = new Uppy().use(Dashboard, { inline: true, target: document.body }).use(XHRUpload, { endpoint });
  uppy.addFiles(files.map((file) => ({ name: file.name, type: file.type, data: file })));

  return {
    async upload() {
      const failed = (await uppy.upload())?.failed?.[0];
      if (failed) throw new Error(`${failed.name}: ${failed.error}`);
    },
    read: () => ({ percent: shownPercent(), speed: null, eta: shownSecondsLeft() }),
  };
};

offer(dashboard);
