import type { Library } from './part.js';

/** The scripts that the server gives out under `/libraries/`. */
export const LIBRARY_FILES: Record<string, string> = {
  'turbo.js': '@hotwired/turbo/dist/turbo.es2017-umd.js',
  'htmx-1.js': 'htmx-1/dist/htmx.min.js',
  'htmx-2.js': 'htmx.org/dist/htmx.min.js',
  'htmx-4.js': 'htmx-4/dist/htmx.min.js',
};

const turbo = { family: 'turbo', head: '<script src="/libraries/turbo.js"></script>' } as const;

const htmx = (version: number): Library => ({
  name: `htmx ${version}`,
  family: 'htmx',
  head: `<script src="/libraries/htmx-${version}.js"></script>`,
  formAttributes:
    'hx-post="/notes/all/save" hx-encoding="multipart/form-data" hx-target="main" hx-select="main" hx-swap="outerHTML"',
  ignoresErrors: version < 4,
});

export const LIBRARIES: Library[] = [
  { name: 'no library' },
  { name: 'Turbo Drive', ...turbo },
  { name: 'Turbo frame', ...turbo, frame: true },
  { name: 'Turbo confirm', ...turbo, formAttributes: 'data-turbo-confirm="Send it?"' },
  {
    name: 'Turbo morph',
    ...turbo,
    head: `${turbo.head}<meta name="turbo-refresh-method" content="morph">`,
    // Only a page that comes back to its own address is morphed.
    fits: ({ answer }) => ['back with flash', 'back with colour', 'errors as 422'].includes(answer.name),
  },
  htmx(1),
  htmx(2),
  htmx(4),
];
