/** `decimal` gives MB and MB/s, `binary` MiB and MiB/s, `bits` MB and Mbit/s. */
export type Units = 'decimal' | 'binary' | 'bits';

export interface FormatOptions {
  /** @default 'decimal' */
  units?: Units;
  /** A BCP 47 tag. The default is the runtime's language. */
  locale?: string;
}

const DECIMAL_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];
const formatters = new Map<string, Intl.NumberFormat>();

/** Formats with a cached `Intl.NumberFormat`. What is unknown gives an empty string. */
export function formatNumber(value: number | null, locale?: string, options: Intl.NumberFormatOptions = {}): string {
  if (value === null || !Number.isFinite(value)) return '';
  const key = locale + JSON.stringify(options);
  if (!formatters.has(key)) formatters.set(key, new Intl.NumberFormat(locale, options));
  return formatters.get(key)!.format(value);
}

function formatScaled(bytes: number | null, { units, locale }: FormatOptions, perSecond: boolean): string {
  if (bytes === null || !Number.isFinite(bytes)) return '';
  const bits = perSecond && units === 'bits';
  const base = units === 'binary' ? 1024 : 1000;
  let power = perSecond ? 1 : 0;
  let value = (bits ? bytes * 8 : bytes) / base ** power;
  for (; value >= base - 0.5 && power < 4; power++) value /= base;

  // A fixed count of decimals keeps a changing figure the same width.
  const digits = power && value && value < 99.95 ? 1 : 0;
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  if (power && (bits || units === 'binary')) {
    // Intl has no binary units, and writes megabits as Mb, which people take for megabytes.
    const symbol = bits ? `${' kMGT'[power]}bit` : `${' KMGT'[power]}iB`;
    return `${formatNumber(value, locale, options)} ${symbol}${perSecond ? '/s' : ''}`;
  }
  const unit = DECIMAL_UNITS[power] + (perSecond ? '-per-second' : '');
  return formatNumber(value, locale, { ...options, style: 'unit', unit, unitDisplay: power ? 'short' : 'long' });
}

/** `1500000` gives "1.5 MB". */
export function formatBytes(bytes: number | null, options: FormatOptions = {}): string {
  return formatScaled(bytes, options, false);
}

/** `1500000` gives "1.5 MB/s". */
export function formatSpeed(bytesPerSecond: number | null, options: FormatOptions = {}): string {
  return formatScaled(bytesPerSecond, options, true);
}

/** `125` gives "2 min 5 sec". Rounds up, so that only no time at all reads as zero; long times lose their seconds. */
export function formatDuration(seconds: number | null, { locale }: FormatOptions = {}): string {
  if (seconds === null || !Number.isFinite(seconds)) return '';
  const step = seconds >= 600 ? 60 : 1;
  const whole = Math.max(0, Math.ceil(seconds / step) * step);
  return Object.entries({ hour: Math.floor(whole / 3600), minute: Math.floor(whole / 60) % 60, second: whole % 60 })
    .filter(([unit, count]) => count || (!whole && unit === 'second'))
    .map(([unit, count]) => formatNumber(count, locale, { style: 'unit', unit }))
    .join(' ');
}

/** `42.9` gives "42%". Rounds down, so that only the whole reads as 100%. */
export function formatPercent(percent: number | null, { locale }: FormatOptions = {}): string {
  return formatNumber(percent === null ? null : Math.floor(percent) / 100, locale, { style: 'percent' });
}
