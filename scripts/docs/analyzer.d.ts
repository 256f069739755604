// The analyzer's own declarations cover its plugins, and not these exports.

declare module '@custom-elements-manifest/analyzer/index.js' {
  import type { Plugin } from '@custom-elements-manifest/analyzer';
  import type { Package } from 'custom-elements-manifest';
  import typescript from 'typescript';

  export const ts: typeof typescript;
  export function create(input: { modules: typescript.SourceFile[]; plugins: Plugin[] }): Package;
}

declare module '@custom-elements-manifest/analyzer/src/features/framework-plugins/lit/lit.js' {
  import type { Plugin } from '@custom-elements-manifest/analyzer';

  export function litPlugin(): Plugin[];
}
