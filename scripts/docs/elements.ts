import { attributeName } from '../../src/queue/resolve-options.js';
import { tagText, type Entry, type Export, type Source } from './source.js';

export interface Named {
  name: string;
  description: string;
}

export interface ElementFacts extends Export {
  tagName: string;
  entryPoint: string;
  events: (Named & { type: string })[];
  slots: Named[];
  cssParts: Named[];
  cssProperties: Named[];
}

export function attributeOf(member: Entry): string | undefined {
  return tagText(member, 'attribute') === undefined ? undefined : attributeName(member.name);
}

/** Reads tags of the form `@slot name - Description`. The default slot has no name. */
function listed({ tags }: Export, tag: string): Named[] {
  return tags
    .filter(({ name }) => name === tag)
    .map(({ text }) => {
      const [, name, description] = /^(\S*?) ?- (.+)$/.exec(text) ?? [];
      if (name === undefined || !description) throw new Error(`Write "@${tag} ${text}" as "name - Description".`);
      return { name, description };
    });
}

/** The exports with a `@tagname`. `@fires prefix-*` stands for every entry of `EventDetails`. */
export function elementsOf(source: Source): ElementFacts[] {
  const details = source.core.find(({ name }) => name === 'EventDetails')!.members;
  return (['index', 'download'] as const).flatMap((entryPoint) =>
    source[entryPoint].flatMap((element) => {
      const tagName = tagText(element, 'tagname');
      if (!tagName) return [];
      return {
        ...element,
        tagName,
        entryPoint,
        members: element.members.filter((member) => !member.static),
        events: listed(element, 'fires').flatMap((pattern) =>
          details.map(({ name, description, type }) => ({ name: pattern.name.replace('*', name), description, type })),
        ),
        slots: listed(element, 'slot'),
        cssParts: listed(element, 'csspart'),
        cssProperties: listed(element, 'cssprop'),
      };
    }),
  );
}
