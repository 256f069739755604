import { dirname, relative, resolve, sep } from 'node:path';

/** The parts of `src/`, lowest first. Each may import only from itself and from those before it. */
const LAYERS = [
  'meter',
  'locales',
  'queue',
  'intake',
  'body',
  'transports',
  'persistence',
  'download',
  'transfer-queue.*',
  'download-queue.*',
  'core.*',
  'element',
  'element.*',
  'index.*',
  'download.*',
];

/** The one layer that may import each library. Types from axios may be named anywhere. */
const HOMES = /** @type {Record<string, string>} */ ({ lit: 'element', axios: 'transports', 'hash-wasm': 'body' });

/** @type {(path: string, root: string) => string} */
function layerOf(path, root) {
  const [first = ''] = relative(resolve(root, 'src'), path).split(sep);
  return first.replace(/\..+/, '.*');
}

/**
 * An ESLint rule that keeps imports, dynamic ones too, running one way.
 * @type {import('eslint').Rule.RuleModule}
 */
export const importDirection = {
  meta: { type: 'problem' },
  create(context) {
    const from = layerOf(context.filename, context.cwd);
    /** @param {import('eslint').Rule.Node & { source?: object | null, importKind?: string }} node */
    const check = (node) => {
      const source = node.source && 'value' in node.source && node.source.value;
      if (typeof source !== 'string') return;
      if (source.startsWith('.')) {
        const to = layerOf(resolve(dirname(context.filename), source), context.cwd);
        const unknown = [from, to].find((layer) => !LAYERS.includes(layer));
        if (unknown) context.report({ node, message: `Give ${unknown} its place in scripts/import-direction.js.` });
        else if (LAYERS.indexOf(to) > LAYERS.indexOf(from))
          context.report({ node, message: `${from} must not import from ${to}.` });
        return;
      }
      const library = source.split('/')[0] ?? source;
      if (HOMES[library] === from || (node.importKind === 'type' && library !== 'lit' && from !== 'meter')) return;
      context.report({ node, message: `${from} must not import ${library}.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
