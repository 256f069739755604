/** The parts of `src/`, lowest first. Each may import only from itself and from those before it. */
const LAYERS = [
  'platform/',
  'meter/',
  'locales/',
  'transfer/',
  'queue/',
  'intake/',
  'images/',
  'body/',
  'transports/',
  'persistence/',
  'download/',
  'upload/',
  'core.ts',
  'element/',
  'element.ts',
  'index.ts',
  'static.ts',
  'download.ts',
  'bindings/',
  'react.ts',
  'react-server.ts',
  'vue.ts',
  'svelte.ts',
];

/** The one part that may import each library. */
const LIBRARY_HOMES = {
  lit: 'element/',
  axios: 'transports/',
  'hash-wasm': 'body/',
  mime: 'intake/',
  react: 'bindings/react/',
  vue: 'vue.ts',
  svelte: 'svelte.ts',
};

const within = (layers) => `^src/(${layers.join('|').replaceAll('.', '\\.')})`;
const library = (name) => `(^|node_modules/)${name}(/|$)`;

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) => ({
      name: 'no-upward-import',
      from: { path: within([layer]) },
      to: { path: within(LAYERS.slice(index + 1)) },
    })),
    { name: 'no-cycle', comment: 'Imports of types count too.', from: { path: '^src/' }, to: { circular: true } },
    {
      name: 'no-unknown-part',
      comment: 'Give it its place in LAYERS.',
      from: { path: '^src/', pathNot: within(LAYERS) },
      to: {},
    },
    ...Object.entries(LIBRARY_HOMES).map(([name, home]) => ({
      name: 'no-library-outside-its-home',
      from: { path: '^src/', pathNot: within([home]) },
      // Types other than Lit's may be named anywhere.
      to: { path: library(name), ...(name !== 'lit' && { dependencyTypesNot: ['type-only'] }) },
    })),
    {
      name: 'no-other-library',
      from: { path: '^src/' },
      to: { pathNot: ['^src/', ...Object.keys(LIBRARY_HOMES).map(library)], dependencyTypesNot: ['type-only'] },
    },
  ].map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
