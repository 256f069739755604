import type { Choice, Page } from './part.js';

const waitsForSave = ({ sender }: Page) => sender.by !== 'change';

/** How the files are given. */
export const CHOICES: Choice[] = [
  { name: 'pick' },
  { name: 'drop', drops: true },
  { name: 'pick two', multiple: true, inputAttributes: 'multiple', fits: waitsForSave },
  { name: 'drop two', drops: true, multiple: true, inputAttributes: 'multiple', fits: waitsForSave },
  { name: 'pick twice', multiple: true, adds: true, inputAttributes: 'multiple', fits: waitsForSave },
];
