// API Extractor takes one entry, so this one has a namespace for each of the package's. German stands for the locales.
import * as mainEntry from '../../dist/index.js';
import * as elementEntry from '../../dist/element.js';
import * as coreEntry from '../../dist/core.js';
import * as downloadEntry from '../../dist/download.js';
import * as reactEntry from '../../dist/react.js';
import * as vueEntry from '../../dist/vue.js';
import * as localesEntry from '../../dist/locales/tags/de.js';

export { mainEntry, elementEntry, coreEntry, downloadEntry, reactEntry, vueEntry, localesEntry };
