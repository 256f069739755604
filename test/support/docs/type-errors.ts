import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import type { Block } from './pages.js';

/** Leads each entry of the package to its source, so that an import of anything else fails. */
function entryPaths(): Record<string, string[]> {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.fromEntries(
    Object.entries<{ types?: string }>(exports).flatMap(([entry, { types }]) =>
      types ? [[name + entry.slice(1), [resolve(types.replace('dist', 'src').replace('.d.ts', '.ts'))]]] : [],
    ),
  );
}

/** The errors of each block as a module of a strict application, from one run of the compiler. */
export function typeErrors(blocks: Block[]): Map<Block, string[]> {
  const options: ts.CompilerOptions = {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    noUncheckedSideEffectImports: true,
    jsx: ts.JsxEmit.ReactJSX,
    types: ['node'],
    paths: entryPaths(),
  };
  const files = new Map(
    blocks.map((block) => [resolve(`${block.page}.${block.line}.${block.language}`).replaceAll('\\', '/'), block]),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path)?.code ?? ts.sys.readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);

  return new Map(
    [...files].map(([path, block]) => {
      const source = program.getSourceFile(path)!;
      const found = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
      const errors = found.map(({ start = 0, messageText }) => {
        const line = block.line + 1 + source.getLineAndCharacterOfPosition(start).line;
        return `${block.page}:${line} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      });
      return [block, errors];
    }),
  );
}
