import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { generatedFiles } from '../../scripts/docs/generated-files.js';
import { DownloadProgress } from '../../src/download.js';
import { UploadProgress } from '../../src/index.js';
import { defaults } from '../../src/transfer/options/resolve.js';

const read = (path: string) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
const manifest = JSON.parse(read('custom-elements.json'));
const [upload, download] = manifest.modules.map((module) => module.declarations[0]);

const namesOf = (items: { name: string }[]) => new Set(items.map(({ name }) => name));
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);

const templates = readdirSync('src/element', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => read(`src/element/${file}`))
  .join('\n');

it('has generated files that are up to date (if not, run `npm run docs`)', { timeout: 120_000 }, () => {
  for (const [path, content] of Object.entries(generatedFiles())) expect(read(path), path).toBe(content);
});

describe('custom-elements.json', () => {
  it('is valid by the schema of its format', () => {
    const schema = JSON.parse(read('node_modules/custom-elements-manifest/schema.json'));
    const validate = new Ajv({ strict: false }).compile(schema);
    validate(manifest);
    expect(validate.errors).toBeNull();
  });

  it('is published, and named in package.json', () => {
    const { customElements, files } = JSON.parse(read('package.json'));
    expect(customElements).toBe('custom-elements.json');
    expect(files).toContain(customElements);
  });

  describe.each([
    ['upload-progress', upload, UploadProgress],
    ['download-progress', download, DownloadProgress],
  ])('for <%s>', (tag, declaration, element) => {
    it('lists the attributes that the element observes, and the properties that it reacts to', () => {
      expect(declaration.tagName).toBe(tag);
      expect(namesOf(declaration.attributes)).toEqual(new Set(element.observedAttributes));
      const settable = declaration.members.filter(({ kind, readonly }) => kind === 'field' && !readonly);
      expect(namesOf(settable)).toEqual(new Set(element.elementProperties.keys()));
    });

    it('gives the defaults that the options have', () => {
      for (const { fieldName, default: text } of declaration.attributes) {
        if (fieldName in defaults) expect(text?.replaceAll("'", ''), fieldName).toBe(String(defaults[fieldName]));
      }
    });
  });

  it('lists each event once, with its own type', () => {
    const types = (declaration) => Object.fromEntries(declaration.events.map(({ name, type }) => [name, type.text]));
    const declared = [...read('src/queue/events.ts').matchAll(/^ {2}(\w+): (\{.*\});$/gm)];
    const expected = (prefix) =>
      Object.fromEntries(declared.map(([, name, detail]) => [`${prefix}-${name}`, `CustomEvent<${detail}>`]));
    expect(types(download)).toEqual(expected('download'));
    expect(types(upload)).toEqual({
      ...expected('upload'),
      input: 'Event',
      change: 'Event',
      'upload-submitted': 'CustomEvent<{ response: TransferResponse }>',
    });
    const names = [upload, download].flatMap(({ events }) => events.map(({ name }) => name));
    expect(names).toEqual([...new Set(names)]);
    expect(found(read('docs/api.md'), /^\| `([\w-]+)` \| `(?:\{|Event`)/gm)).toEqual(names);
  });

  it('lists the parts that the templates have', () => {
    const parts = found(templates, /\spart="([^"]+)"/g)
      .flatMap((value) => value.split(' '))
      .flatMap((name) => ['', 'summary-'].map((prefix) => name.replace('${prefix}', prefix)))
      .filter((name) => /^[a-z-]+$/.test(name));
    expect(namesOf(upload.cssParts)).toEqual(new Set(parts));
  });

  it('lists the slots that the templates have, and one for each icon of a row', () => {
    const drawn = found(read('src/element/list/row-icons.ts'), /^ {2}(\w+): ['A-Z]/gm);
    const icons = [...drawn, 'remove'].map((name) => `${name}-icon`);
    expect(namesOf(upload.slots)).toEqual(new Set(['', ...found(templates, /<slot name="([^"]+)"/g), ...icons]));
    expect(namesOf(download.slots)).toEqual(new Set(['', ...icons]));
  });

  it('lists the custom properties that the styles read', () => {
    const properties = new Set(found(templates, /var\(\s*(--upload-progress-[\w-]+)/g));
    expect(namesOf(upload.cssProperties)).toEqual(properties);
    expect(namesOf(download.cssProperties)).toEqual(properties);
  });
});
