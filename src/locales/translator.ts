import { formatBytes, formatNumber, type FormatOptions } from '../meter/format.js';
import { english, type Message, type StringKey, type Strings } from './english.js';

/** What fills a message's placeholders. `size` is a count of bytes, and `count` picks the plural form. */
export type MessageValues = Record<string, string | number | undefined>;

export type Wording = Partial<Record<StringKey, StringKey>>;

/** Fills in messages for one language and choice of units. */
export class Translator {
  #plurals?: Intl.PluralRules;
  readonly #strings: Partial<Strings>;

  constructor(
    readonly format: FormatOptions = { locale: 'en' },
    strings: Partial<Strings> = {},
    /** Entries that stand in for others, such as "Downloaded" for "Uploaded". */
    readonly wording: Wording = {},
  ) {
    this.#strings = strings;
  }

  text(key: StringKey, values: MessageValues = {}): string {
    const { format } = this;
    key = this.wording[key] ?? key;
    let message: Message = this.#strings[key] ?? english[key];
    if (typeof message !== 'string') {
      this.#plurals ??= new Intl.PluralRules(format.locale);
      message = message[this.#plurals.select(Number(values.count))] ?? message.other;
    }
    const fill = (_: string, name: string): string => {
      const value = values[name] ?? '';
      if (typeof value === 'string') return value;
      return name === 'size' ? formatBytes(value, format) : formatNumber(value, format.locale);
    };
    return message.replace(/\{(\w+)\}/g, fill).trim();
  }
}
