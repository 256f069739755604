import type { JavaScriptModule, Package } from 'custom-elements-manifest';
import type { Element } from './manifest.js';
import { BINDINGS, ENTRY_POINTS, tagText, type Binding, type Entry, type Export, type Source } from './source.js';

const code = (text?: string): string => (text ? (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``) : '');
const importPath = (entry: string): string => code(entry === 'index' ? 'upload-progress' : `upload-progress/${entry}`);

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

function signature({ name, parameters, type, optional, static: isStatic }: Entry): string {
  const list = parameters?.map((input) => `${input.name}${input.optional ? '?' : ''}: ${input.type}`).join(', ');
  return code(
    `${isStatic ? 'static ' : ''}${name}${optional ? '?' : ''}${parameters ? `(${list})` : ''}${type && `: ${type}`}`,
  );
}

function meaning(entry: Entry): string {
  const fallback = tagText(entry, 'default');
  return `${entry.description} ${fallback ? `Default: ${code(fallback)}.` : ''}`.trim();
}

function memberTable(head: string, members: Entry[]): string {
  return table(
    [head, 'Meaning'],
    members.map((member) => [signature(member), meaning(member)]),
  );
}

function namedTable(head: string, items: { name: string; description?: string }[]): string {
  return table(
    [head, 'Meaning'],
    items.map(({ name, description = '' }) => [code(name) || '(default)', description]),
  );
}

function elementSection({ path, declarations }: JavaScriptModule, source: Source): string[] {
  const element = declarations![0] as Element;
  const entryPoint = ENTRY_POINTS.find((entry) => path === `dist/${entry}.js`)!;
  const members = source[entryPoint].find(({ name }) => name === element.name)!.members.filter((one) => !one.static);
  const attributeOf = (field: Entry): string | undefined =>
    element.attributes.find(({ fieldName }) => fieldName === field.name)?.name;
  const fields = members.filter((member) => !member.parameters);
  return [
    `## ${code(`<${element.tagName}>`)}`,
    `${element.description} Its class is ${code(element.name)}, and ${importPath(entryPoint)} registers it.`,
    '### Attributes and properties',
    table(
      ['Attribute', 'Property', 'Meaning'],
      fields
        .filter((field) => !field.readonly)
        .map((field) => [code(attributeOf(field)), signature(field), meaning(field)]),
    ),
    '### State and methods',
    memberTable(
      'Member',
      members.filter((member) => member.readonly || member.parameters),
    ),
    '### Events',
    'They bubble, and cross shadow roots.',
    table(
      ['Event', '`detail`', 'When'],
      element.events.map(({ name, type, description = '' }) => [
        code(name),
        code(type.text.replace(/^CustomEvent<|>$/g, '')),
        description,
      ]),
    ),
    '### Slots and styling',
    namedTable('Slot', element.slots),
    namedTable('Part', element.cssParts),
    namedTable('Custom property', element.cssProperties),
  ];
}

/** Their members are in the elements' tables already. */
const SHOWN_ABOVE: Record<string, string> = {
  TransferOptions: 'See [the attributes and properties](#attributes-and-properties).',
  EventDetails: 'See [the events](#events).',
};

function exportSection(item: Export): string[] {
  return [`### ${code(item.name)}`, item.description, SHOWN_ABOVE[item.name] ?? memberTable('Member', item.members)];
}

/** What a binding declares itself. What it inherits or passes on is described with the other entries. */
function bindingSection(binding: Binding, source: Source): string[] {
  const sharedFiles = new Set(ENTRY_POINTS.flatMap((entry) => source[entry]).map(({ file }) => file));
  const own = source[binding].filter(({ file }) => !sharedFiles.has(file));
  const rows = own.filter(({ kind }) => kind !== 'interface');
  const interfaces = own.filter(({ kind }) => kind === 'interface');
  return [
    `## ${BINDINGS[binding]}`,
    `These come from ${importPath(binding)}. [Frameworks](frameworks.md#${binding}) has examples.`,
    memberTable('Export', rows),
    ...interfaces.flatMap((item) =>
      exportSection({ ...item, members: item.members.filter(({ file }) => file === item.file) }),
    ),
  ];
}

/** The API reference, in Markdown. */
export function reference(source: Source, elements: Package): string {
  const byName = new Map(ENTRY_POINTS.flatMap((entry) => source[entry]).map((item) => [item.name, item]));
  const ofKind = (kind: Export['kind']): Export[] =>
    [...byName.values()].filter((item) => item.kind === kind && !tagText(item, 'tagname'));
  const bindings = Object.keys(BINDINGS) as Binding[];
  const names = (entry: keyof Source): string =>
    entry === 'index'
      ? 'Everything in the next two, and `UploadProgressProps`'
      : source[entry].map(({ name }) => code(name)).join(', ');
  const blocks = [
    '# API reference',
    '`npm run docs` generates this page and `custom-elements.json` from the comments in `src/`.',
    table(
      ['Import', 'Exports'],
      [...ENTRY_POINTS, ...bindings].map((entry) => [importPath(entry), names(entry)]),
    ),
    ...elements.modules.flatMap((module) => elementSection(module, source)),
    '## Classes',
    ...ofKind('class').flatMap(exportSection),
    '## Functions',
    memberTable('Function', ofKind('function')),
    '## Interfaces',
    ...ofKind('interface').flatMap(exportSection),
    '## Other types',
    memberTable('Type', ofKind('type')),
    ...bindings.flatMap((binding) => bindingSection(binding, source)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
