import { fileURLToPath } from 'node:url';
import { build } from 'vite';

/** The widget and its dependencies as one minified module, as a page would ship them. */
export async function bundleWidget(entry = 'index'): Promise<string> {
  const result = await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      write: false,
      lib: { entry: fileURLToPath(new URL(`../../../src/${entry}.ts`, import.meta.url)), formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false, minify: true } },
    },
  });
  const [bundle] = [result].flat();
  if (!bundle || !('output' in bundle)) throw new Error('The build gave no bundle.');
  return bundle.output[0].code;
}
