import type { ClassMember, CustomElementDeclaration, Package } from 'custom-elements-manifest';
import { attributeOf, type ElementFacts } from './elements.js';
import { tagText, type Entry } from './source.js';

function typed(member: Entry): { description: string; type: { text: string }; default?: string } {
  return { description: member.description, type: { text: member.type }, default: tagText(member, 'default') };
}

function classMember(member: Entry): ClassMember & { attribute?: string } {
  const { name, description, parameters, type } = member;
  if (!parameters) {
    return {
      kind: 'field',
      name,
      ...typed(member),
      attribute: attributeOf(member),
      readonly: member.readonly || undefined,
    };
  }
  return {
    kind: 'method',
    name,
    description,
    parameters: parameters.map((parameter) => ({ ...parameter, type: { text: parameter.type } })),
    return: { type: { text: type } },
  };
}

function declaration(element: ElementFacts): CustomElementDeclaration {
  const { name, tagName, description, members, events, slots, cssParts, cssProperties } = element;
  return {
    kind: 'class',
    customElement: true,
    name,
    tagName,
    description,
    superclass: { name: 'LitElement', package: 'lit' },
    attributes: members.flatMap((member) => {
      const attribute = attributeOf(member);
      return attribute ? { name: attribute, fieldName: member.name, ...typed(member) } : [];
    }),
    members: members.map(classMember),
    events: events.map((event) => ({ ...event, type: { text: `CustomEvent<${event.type}>` } })),
    slots,
    cssParts,
    cssProperties,
  };
}

/** The elements in the Custom Elements Manifest format, which editors and catalogues read. */
export function manifest(elements: ElementFacts[]): Package {
  return {
    schemaVersion: '2.1.0',
    modules: elements.map((element) => {
      const path = `dist/${element.entryPoint}.js`;
      const reference = { name: element.name, module: path };
      return {
        kind: 'javascript-module',
        path,
        declarations: [declaration(element)],
        exports: [
          { kind: 'js', name: element.name, declaration: reference },
          { kind: 'custom-element-definition', name: element.tagName, declaration: reference },
        ],
      };
    }),
  };
}
