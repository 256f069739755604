import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', 'demo/uploads', '.cache', 'demo/apps/*/{dist,build,.next,.svelte-kit}']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] },
  },
  {
    files: ['*.{js,mjs}', 'scripts/**/*.js'],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['test/package/dom/*.js'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  { files: ['test/support/heic/*.js'], languageOptions: { globals: globals.browser } },
);
