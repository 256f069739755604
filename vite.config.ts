import { fileURLToPath } from 'node:url';
import { defineConfig, normalizePath } from 'vite';
import { layout } from './demo/layout.js';

const inProject = (path: string): string => normalizePath(fileURLToPath(new URL(path, import.meta.url)));
const uploads = `${inProject('demo/uploads')}/**`;

export default defineConfig({
  root: inProject('demo'),
  appType: 'mpa',
  plugins: [layout()],
  resolve: {
    alias: [
      { find: /^upload-progress$/, replacement: inProject('src/index.ts') },
      { find: /^upload-progress\/(.+)$/, replacement: `${inProject('src')}/$1.ts` },
    ],
  },
  // Vite would otherwise treat every uploaded HTML file as a page of the demo.
  optimizeDeps: { entries: ['*.html'] },
  server: {
    watch: { ignored: [uploads] },
    // This list replaces Vite's own, so that is repeated.
    fs: { deny: ['.env', '.env.*', '*.{crt,pem,key,p12,pfx,cer,der}', '.npmrc', '.yarnrc.yml', '**/.git/**', uploads] },
  },
});
