import { attemptStrings } from './english/attempts.js';
import { bodyStrings } from './english/bodies.js';
import { cameraStrings } from './english/camera.js';
import { coreStrings } from './english/core.js';
import { croppingStrings } from './english/cropping.js';
import { downloadStrings } from './english/downloads.js';
import { listStrings } from './english/list.js';
import { persistenceStrings } from './english/persistence.js';
import { pictureStrings } from './english/pictures.js';
import { plainFormStrings } from './english/plain-forms.js';
import { sortingStrings } from './english/sorting.js';
import { viewerStrings } from './english/viewer.js';

/** Text with `{placeholders}`, or one such text for each plural category of `{count}`. */
export type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

/** Every string that a person can see or hear. A page gets those of a feature with that feature's code. */
export const english = {
  ...coreStrings,
  ...listStrings,
  ...attemptStrings,
  ...downloadStrings,
  ...plainFormStrings,
  ...persistenceStrings,
  ...bodyStrings,
  ...pictureStrings,
  ...sortingStrings,
  ...cameraStrings,
  ...croppingStrings,
  ...viewerStrings,
} satisfies Record<string, Message>;

export type StringKey = keyof typeof english;
export type Strings = Record<StringKey, Message>;
