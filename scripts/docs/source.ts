import ts from 'typescript';

/** An export, or a member of one, as its declaration and comment describe it. */
export interface Entry {
  name: string;
  /** The path of the file that declares it. */
  file: string;
  description: string;
  tags: { name: string; text: string }[];
  /** For a function, its result. */
  type: string;
  /** Only functions, methods and constructors have them. */
  parameters?: { name: string; type: string; optional: boolean }[];
  optional: boolean;
  readonly: boolean;
  static: boolean;
}

export interface Export extends Entry {
  kind: 'class' | 'interface' | 'type' | 'function' | 'component';
  members: Entry[];
}

export const ENTRY_POINTS = ['index', 'element', 'core', 'download'] as const;

/** The entry points for frameworks, by their titles. Some of their names mean something else in another entry. */
export const BINDINGS = { react: 'React', vue: 'Vue' } as const;
export type Binding = keyof typeof BINDINGS;

/** The public exports of each entry point. */
export type Source = Record<(typeof ENTRY_POINTS)[number] | Binding, Export[]>;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').replace(/^\| /, '').trim();

export function tagText({ tags }: Pick<Entry, 'tags'>, name: string): string | undefined {
  return tags.find((tag) => tag.name === name)?.text;
}

function tagsOf(node: ts.Node): Entry['tags'] {
  return ts
    .getJSDocTags(node)
    .map(({ tagName, comment }) => ({ name: tagName.text, text: oneLine(ts.getTextOfJSDocComment(comment) ?? '') }));
}

/** What the platform or Lit defines, and we only inherit or override, is theirs to describe. */
function isPublic(node: ts.Declaration | undefined): node is ts.Declaration {
  if (!node || node.getSourceFile().isDeclarationFile) return false;
  const { NonPublicAccessibilityModifier, Override } = ts.ModifierFlags;
  return (
    !(ts.getCombinedModifierFlags(node) & (NonPublicAccessibilityModifier | Override)) &&
    !ts.getNameOfDeclaration(node)?.getText().startsWith('#') &&
    !/^form\w+Callback$/.test(ts.getNameOfDeclaration(node)?.getText() ?? '') &&
    !tagsOf(node).some(({ name }) => name === 'internal')
  );
}

function describe(checker: ts.TypeChecker, node: ts.Declaration, symbol?: ts.Symbol): Entry {
  const typeOf = (typed: ts.Node & { type?: ts.TypeNode }): string =>
    oneLine(
      typed.type?.getText().replace(/\/\*.*?\*\//gs, '') ?? checker.typeToString(checker.getTypeAtLocation(typed)),
    );
  const flags = ts.getCombinedModifierFlags(node);
  const callable = ts.isFunctionLike(node) && !ts.isAccessor(node);
  const comment = symbol ?? checker.getSignatureFromDeclaration(node as ts.SignatureDeclaration);
  // The type as a subclass sees it, where the declaration has only a type parameter.
  const generic = ts.isGetAccessor(node) && checker.getTypeAtLocation(node).isTypeParameter();
  return {
    name: symbol?.name ?? 'constructor',
    file: node.getSourceFile().fileName,
    description: oneLine(ts.displayPartsToString(comment?.getDocumentationComment(checker))),
    tags: tagsOf(node),
    type: !symbol ? '' : generic ? checker.typeToString(checker.getTypeOfSymbol(symbol)) : typeOf(node),
    parameters: callable
      ? node.parameters.map((parameter) => ({
          name: ts.isIdentifier(parameter.name) ? parameter.name.text : 'options',
          type: typeOf(parameter),
          optional: Boolean(parameter.questionToken ?? parameter.initializer),
        }))
      : undefined,
    optional: Boolean(symbol && symbol.flags & ts.SymbolFlags.Optional),
    readonly: Boolean(flags & ts.ModifierFlags.Readonly) || (ts.isGetAccessor(node) && !symbol?.declarations?.[1]),
    static: Boolean(flags & ts.ModifierFlags.Static),
  };
}

function describeExport(checker: ts.TypeChecker, exported: ts.Symbol): Export {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const node = symbol.valueDeclaration ?? symbol.declarations![0]!;
  const entry = { ...describe(checker, node, symbol), name: exported.name };
  if (ts.isVariableDeclaration(node)) return { ...entry, kind: 'component', type: '', members: [] };
  if (ts.isFunctionDeclaration(node)) return { ...entry, kind: 'function', members: [] };
  if (ts.isTypeAliasDeclaration(node)) return { ...entry, kind: 'type', members: [] };

  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const statics = ts.isClassDeclaration(node) ? checker.getTypeOfSymbol(symbol).getProperties() : [];
  const members = [...statics, ...type.getProperties()].flatMap((member) => {
    const declaration = member.declarations?.[0];
    return isPublic(declaration) && !(member.name in EventTarget.prototype)
      ? describe(checker, declaration, member)
      : [];
  });
  if (!ts.isClassDeclaration(node)) return { ...entry, kind: 'interface', members };

  const creator = node.members.find(ts.isConstructorDeclaration);
  if (isPublic(creator) && creator.parameters.length) members.unshift(describe(checker, creator));
  return { ...entry, kind: 'class', members };
}

export function readSource(): Source {
  const { config } = ts.readConfigFile('tsconfig.build.json', (path) => ts.sys.readFile(path)) as { config: unknown };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const exportsOf = (entry: string): Export[] =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`src/${entry}.ts`)!)!)
      .map((symbol) => describeExport(checker, symbol))
      .sort((first, second) => first.name.localeCompare(second.name, 'en'));
  const entries = [...ENTRY_POINTS, ...Object.keys(BINDINGS)];
  return Object.fromEntries(entries.map((entry) => [entry, exportsOf(entry)])) as Source;
}
