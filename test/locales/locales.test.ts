import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { english, type Message, type StringKey } from '../../src/locales/english.js';
import { registerLocale, stringsFor } from '../../src/locales/registry.js';
import { loadShipped } from '../../src/locales/shipped.js';
import { Translator } from '../../src/locales/translator.js';

const TRANSLATED = ['ar', 'de', 'es', 'fr', 'hi', 'it', 'ja', 'ko', 'pt', 'ru', 'tr', 'zh'];
const keys = Object.keys(english) as StringKey[];

const formsOf = (message: Message) => (typeof message === 'string' ? { other: message } : message);
const placeholders = (text: string) => (text.match(/\{.*?\}/g) ?? []).sort();

async function tableOf(tag: string) {
  await loadShipped(tag);
  return stringsFor(tag) as Record<StringKey, Message>;
}

it('has a file for each language that it promises', () => {
  expect(readdirSync('src/locales/tags').sort()).toEqual([...TRANSLATED, 'en'].sort().map((tag) => `${tag}.ts`));
});

describe.each(TRANSLATED)('the table for %s', (tag) => {
  const rules = new Intl.PluralRules(tag);

  it('has the keys of the English one', async () => {
    expect(Object.keys(await tableOf(tag)).sort()).toEqual([...keys].sort());
  });

  it('has the same placeholders, and spells out a count only in a form that stands for one number', async () => {
    const table = await tableOf(tag);
    const counts = Array.from({ length: 200 }, (_, index) => index + 1);
    for (const key of keys) {
      for (const [form, text] of Object.entries(formsOf(table[key]))) {
        const exact = form !== 'other' && form !== 'many' && counts.filter((n) => rules.select(n) === form).length < 2;
        const needed = (name: string) => !exact || name !== '{count}';
        const expected = placeholders(formsOf(english[key]).other).filter(needed);
        expect(placeholders(text).filter(needed), `${key}.${form}`).toEqual(expected);
      }
    }
  });

  it('has every plural category of the language wherever the wording depends on a count', async () => {
    const table = await tableOf(tag);
    // Newer plural data may drop a category, and a spare form does no harm.
    const categories = expect.arrayContaining(rules.resolvedOptions().pluralCategories);
    for (const key of keys) {
      const message = table[key];
      if (typeof message === 'string' || !message.other.includes('{count}')) continue;
      expect(Object.keys(message), key).toEqual(categories);
    }
  });
});

it.each([
  ['ru', 1, 'Загружен 1 файл'],
  ['ru', 3, 'Загружено 3 файла'],
  ['ru', 11, 'Загружено 11 файлов'],
  ['ru', 21, 'Загружен 21 файл'],
  ['ar', 2, 'تم رفع ملفين'],
  ['de', 1200, '1.200 Dateien hochgeladen'],
  ['es', 1e6, '1.000.000 de archivos subidos'],
])('words a count in %s: %d', async (locale, count, text) => {
  expect(new Translator({ locale }, await tableOf(locale)).text('summaryDone', { count })).toBe(text);
});

it('lays a region over its language', async () => {
  registerLocale('pt-PT', { list: 'Ficheiros' });
  await loadShipped('pt');
  expect(stringsFor('pt-PT')).toMatchObject({ list: 'Ficheiros', cancel: 'Cancelar' });
  expect(stringsFor('pt-BR').list).toBe('Arquivos');
});
