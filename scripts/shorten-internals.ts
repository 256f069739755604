import { readFileSync, writeFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import ts from 'typescript';

function collect(node: ts.Node, internal: Set<string>, kept: Set<string>, own: boolean): void {
  if (own && ts.isStringLiteralLike(node)) kept.add(node.text);
  const isMember =
    ts.isClassElement(node) || ts.isTypeElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);
  const name = isMember || (own && ts.isPropertyAssignment(node)) ? (node as ts.NamedDeclaration).name : undefined;
  if (name && ts.isIdentifier(name)) {
    const marked = own && /@internal/.test(node.getSourceFile().text.slice(node.pos, node.getStart()));
    // The browser calls an element's callbacks by name.
    (marked && !name.text.endsWith('Callback') ? internal : kept).add(name.text);
  }
  ts.forEachChild(node, (child) => collect(child, internal, kept, own));
}

/**
 * Gives short names to the members marked `@internal`, which saves bytes and keeps programs from leaning on them.
 * A name stays if anything else has it: an unmarked member or key, a string, or a member in the platform or a library.
 */
export function shortenInternals(program: ts.Program, builtFiles: string[]): void {
  const internal = new Set<string>();
  const kept = new Set<string>();
  const sources = new Set(program.getRootFileNames());
  for (const file of program.getSourceFiles()) {
    ts.forEachChild(file, (node) => collect(node, internal, kept, sources.has(file.fileName)));
  }
  const names = [...internal].filter((name) => !kept.has(name));
  const mangleCache = Object.fromEntries(names.map((name, index) => [name, `$${index.toString(36)}`]));
  const mangleProps = new RegExp(`^(${names.join('|')})$`);
  for (const path of builtFiles) {
    writeFileSync(path, transformSync(readFileSync(path, 'utf8'), { mangleProps, mangleCache, charset: 'utf8' }).code);
  }
}
