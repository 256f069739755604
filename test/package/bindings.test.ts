import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, inject, it } from 'vitest';
import { run } from './support/run.js';

/** The source files that a bundler takes for this module, on demand or not. */
async function inputsOf(contents: string): Promise<string> {
  const stdin = { contents, resolveDir: inject('app') };
  const options = { bundle: true, format: 'esm', write: false, metafile: true, external: ['react', 'vue'] } as const;
  const { metafile } = await build({ stdin, ...options });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput ? path : [])).join('\n');
}

it.each(['react', 'vue'])('useUploads() for %s brings no Lit', async (framework) => {
  expect(await inputsOf(`export { useUploads } from 'upload-progress/${framework}';`)).not.toMatch(/lit-html/);
});

it('the React component brings Lit, and the main entry no binding', async () => {
  expect(await inputsOf("export { UploadProgress } from 'upload-progress/react';")).toMatch(/lit-html/);
  expect(await inputsOf("export * from 'upload-progress';")).not.toMatch(/react[-.]|vue|component-queue/);
});

it('the React component writes no option as an attribute, even before the tag is defined', async () => {
  const contents = `
    import { createElement } from 'react';
    import { renderToString } from 'react-dom/server';
    import { UploadProgress } from 'upload-progress/react';
    console.log(renderToString(createElement(UploadProgress, { existing: '[]', removedName: 'gone', id: 'files' })));`;
  const outfile = join(inject('scratch'), 'first-render.cjs');
  const stdin = { contents, resolveDir: inject('app') };
  await build({ stdin, outfile, bundle: true, minify: true, platform: 'node', nodePaths: ['node_modules'] });
  expect(await run(`node "${outfile}"`)).toContain('<upload-progress id="files" data-deferred="">');
});

it('an import of the tag in a Server Component says what to import instead', async () => {
  const command = `node --conditions=react-server --input-type=module -e "import 'upload-progress'"`;
  expect(await run(command, inject('app'))).toContain('upload-progress/react');
});
