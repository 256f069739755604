import { pathIcon } from '../templates/icons.js';
import type { Extension } from './extension.js';

const SHEET = 'M14 3H8a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h9a2 2 0 0 0 2-2V8zv5h5';

/** Each kind of file, by its type and extension, with its icon. The first that fits counts. */
const KINDS: [RegExp, string][] = [
  [/^image\//, 'M6 4h12a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2M4 17l5-5 4 4 2-2 5 4M15 9v.1'],
  [/^video\//, 'M5 6h9a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V8a2 2 0 0 1 2-2m11 4.5 5-3v9l-5-3'],
  [/^audio\//, 'M9 17V6l10-2v11M9 17a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0m10-2a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0'],
  [/pdf( |$)/, `${SHEET}M9.5 18v-6H12a1.75 1.75 0 0 1 0 3.500H9.5`],
  [
    /spreadsheet|ms-excel|\.(csv|tsv|xlsx?|ods)$/,
    'M6 4h12a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2m-2 6h16M4 15h16M10 4v16',
  ],
  [/presentation|powerpoint|\.(pptx?|odp|key)$/, 'M3 4h18M5 4v9a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2V4m-7 11v3l-4 3m4-3 4 3'],
  [/\.(zip|gz|tgz|tar|7z|rar|xz|bz2|zst)$/, 'M4 5h16v4H4zm1 4v9a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2V9m-9 4h4'],
  [/json|javascript|\/(xml|html|css) /, 'm8 8-4 4 4 4m8-8 4 4-4 4M13.5 5l-3 14'],
  [/^text\/|word|opendocument|rtf/, `${SHEET}M9.5 13h6m-6 4h6`],
];

/** An icon for the kind of a file, in place of the plain one. */
export const kindIcons = (): Extension => ({
  decoration: {
    places: {
      icon(usual, { host }, { name, type }) {
        const path = KINDS.find(([kind]) => kind.test(`${type} ${name}`.toLowerCase()))?.[1];
        return path && !host.querySelector(':scope > [slot=file-icon]') ? pathIcon(path) : usual;
      },
    },
  },
});
