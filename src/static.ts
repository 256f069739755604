import { inputStandIn } from './element/extensions/input-stand-in.js';
import { kindIcons } from './element/extensions/kind-icons.js';
import { ListView } from './element/list/list-view.js';
import { bundleExports } from './platform/on-demand.js';
import { form } from './transports/form.js';
import { csrfHeaders, withCsrfField } from './transports/http/csrf.js';
import { fieldParts } from './transports/http/field-values.js';
import { runFileHooks } from './upload/file-hooks.js';
import { createUploadRunner } from './upload/upload-sender.js';

export * from './index.js';

// An element that is already in the page asks for its parts in its first update, which comes after this.
bundleExports({
  createUploadRunner,
  csrfHeaders,
  fieldParts,
  form,
  inputStandIn,
  kindIcons,
  ListView,
  runFileHooks,
  withCsrfField,
});
