import { formatBytes, formatNumber, type FormatOptions } from '../meter/format.js';
import type { Message, StringKey, Strings } from './english.js';
import { coreStrings } from './english/core.js';

/** What fills a message's placeholders. `size` is a count of bytes, and `count` picks the plural form. */
export type MessageValues = Record<string, string | number | undefined>;

export type Wording = Partial<Record<StringKey, StringKey>>;

const plurals: Record<string, Intl.PluralRules> = {};

const english: Partial<Strings> = coreStrings;

/** Adds the English strings of a feature that has been loaded. */
export function addEnglish(strings: Partial<Strings>): void {
  Object.assign(english, strings);
}

/** Fills in messages for one language and choice of units. */
export class Translator {
  constructor(
    readonly format: FormatOptions = { locale: 'en' },
    readonly strings: Partial<Strings> = {},
    /** Entries that stand in for others, such as "Downloaded" for "Uploaded". */
    readonly wording: Wording = {},
  ) {}

  text(key: StringKey, values: MessageValues = {}): string {
    const { format } = this;
    key = this.wording[key] ?? key;
    const own = this.strings[key];
    let message: Message = own ?? english[key] ?? key;
    if (typeof message !== 'string') {
      // English text that stands in for another language keeps English plurals.
      const locale = (own && format.locale) ?? 'en';
      message =
        message[(plurals[locale] ??= new Intl.PluralRules(locale)).select(Number(values.count))] ?? message.other;
    }
    const fill = (_: string, name: string): string => {
      const value = values[name] ?? '';
      if (name === 'accept')
        return String(value).replace(/\b(image|video|audio|text)\/\*/g, (_, kind: string) =>
          this.text(`${kind}Files` as StringKey),
        );
      if (typeof value === 'string') return value;
      return name === 'size' ? formatBytes(value, format) : formatNumber(value, format.locale);
    };
    return message.replace(/\{(\w+)\}/g, fill).trim();
  }
}
