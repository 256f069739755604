import 'upload-progress';
import { connectConditions } from './page/conditions-form.js';
import { logEvents } from './page/event-log.js';
import { find } from './page/find.js';
import { makeSampleFiles, makeSmallFiles } from './page/sample-files.js';
import { connectSettings } from './page/settings-form.js';

const uploader = document.querySelector('upload-progress');
if (!uploader) throw new Error('The page has no <upload-progress>.');

const log = find('#log', HTMLOListElement);
logEvents(uploader, log);
find('#clear-log', HTMLButtonElement).addEventListener('click', () => log.replaceChildren());

find('#samples', HTMLButtonElement).addEventListener('click', () => uploader.addFiles(makeSampleFiles()));
find('#small-samples', HTMLButtonElement).addEventListener('click', () => uploader.addFiles(makeSmallFiles()));

connectConditions(find('#conditions', HTMLFormElement), find('#conditions-error', HTMLElement));

connectSettings(find('#settings', HTMLFormElement), uploader, find('#attributes-source', HTMLElement));
