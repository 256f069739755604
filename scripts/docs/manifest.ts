import { readFileSync } from 'node:fs';
import { create, ts } from '@custom-elements-manifest/analyzer/index.js';
import { litPlugin } from '@custom-elements-manifest/analyzer/src/features/framework-plugins/lit/lit.js';
import type { ClassField, CustomElementDeclaration, JavaScriptModule, Package } from 'custom-elements-manifest';
import { attributeName } from '../../src/transfer/options/resolve.js';
import { tagText, type Entry, type Source } from './source.js';

export type Field = ClassField & { attribute?: string };
export type Element = Required<CustomElementDeclaration>;

/** The modules of the elements' classes, and of the class that they extend. */
const CLASS_FILES = ['upload-progress', 'download-progress', 'transfer-element'].map(
  (name) => `src/element/${name}.ts`,
);

/** The entry point that registers each element. */
const ENTRY_POINTS = { UploadProgress: 'index', DownloadProgress: 'download' } as const;

function analyze(): Package {
  const modules = CLASS_FILES.map((path) =>
    ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true),
  );
  return create({ modules, plugins: litPlugin() });
}

function optionField(option: Entry): Field {
  return {
    kind: 'field',
    name: option.name,
    description: option.description,
    type: { text: option.type },
    default: tagText(option, 'default'),
    attribute: tagText(option, 'attribute') === undefined ? undefined : attributeName(option.name),
  };
}

/**
 * Adds what the analyzer cannot see, because it has no type checker: the options that an element gets from an
 * interface, and the events that `@fires prefix-*` stands for. It also drops the members that are not public.
 */
function complete(element: Element, publicMembers: Entry[], eventDetails: Entry[]): Element {
  const members = publicMembers.map((entry) => {
    const found = element.members.find(({ name }) => name === entry.name);
    if (!found) return optionField(entry);
    if (found.kind === 'field') return { default: tagText(entry, 'default'), ...found, type: { text: entry.type } };
    const parameters = found.parameters?.map((input) => ({ optional: input.default !== undefined, ...input }));
    return { ...found, parameters };
  });
  const attributes = (members as Field[]).flatMap(({ attribute, name, description, type, default: fallback }) =>
    attribute ? { name: attribute, fieldName: name, description, type, default: fallback } : [],
  );
  const markers = element.attributes.filter(({ name }) => name.startsWith('data-'));
  const events = element.events.flatMap((event) =>
    event.name.endsWith('*')
      ? eventDetails.map(({ name, description, type }) => ({
          name: event.name.replace('*', name),
          description,
          type: { text: `CustomEvent<${type}>` },
        }))
      : [event],
  );
  return { ...element, superclass: { name: 'LitElement', package: 'lit' }, members, attributes: [...attributes, ...markers], events };
}

function publishedModule(element: Element, entryPoint: string): JavaScriptModule {
  const path = `dist/${entryPoint}.js`;
  const declaration = { name: element.name, module: path };
  return {
    kind: 'javascript-module',
    path,
    declarations: [element],
    exports: [
      { kind: 'js', name: element.name, declaration },
      { kind: 'custom-element-definition', name: element.tagName, declaration },
    ],
  };
}

/** The elements in the Custom Elements Manifest format, which editors and catalogues read. */
export function manifest(source: Source): Package {
  const analyzed = analyze().modules.flatMap(({ declarations = [] }) => declarations);
  const eventDetails = source.core.find(({ name }) => name === 'EventDetails')!.members;
  const modules = Object.entries(ENTRY_POINTS).map(([className, entryPoint]) => {
    const element = analyzed.find(({ name }) => name === className) as Element;
    const { members } = source[entryPoint].find(({ name }) => name === className)!;
    const publicMembers = members.filter((member) => !member.static);
    return publishedModule(complete(element, publicMembers, eventDetails), entryPoint);
  });
  return { schemaVersion: '2.1.0', modules };
}
