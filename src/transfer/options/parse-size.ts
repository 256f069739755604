/**
 * Reads a count of bytes from a number or from text such as `500 kB`, `1.5GB` or `8 mib`.
 * Throws a RangeError that gives the reason when the text is unreadable or could mean two things.
 */
export function parseSize(size: unknown): number {
  if (typeof size === 'number' && size >= 0) return size;
  const match = /^(\d*[.,]?\d+)\s*(?:([kmgt])(i?))?(b|bytes?)?$/i.exec(String(size).trim());
  if (!match) throw new RangeError('write a size such as 500 kB, 1.5 GB or 8 MiB');
  const [, number = '', prefix = '', binary, unit] = match;
  if (/,\d{3}$/.test(number)) throw new RangeError('the comma could mark thousands or decimals, so leave it out');
  const letter = prefix.toUpperCase();
  if (prefix && !binary && !unit) throw new RangeError(`it could mean ${letter}B or ${letter}iB, so write one of them`);
  const power = prefix ? ' KMGT'.indexOf(letter) : 0;
  const value = Number(number.replace(',', '.'));
  if (!power && /\D/.test(number)) throw new RangeError('a size with decimals needs a unit such as MB');
  return Math.round(value * (binary ? 1024 : 1000) ** power);
}

/** Reads bytes per second from a number or from text such as `500 kB/s`, `2 MiB` or `8 Mbit/s`. */
export function parseSpeed(speed: unknown): number {
  if (typeof speed !== 'string') return parseSize(speed);
  const bits = /(bits?(\s*\/\s*s(ec)?)?|bps)\s*$/i.test(speed) && !/Bps/.test(speed);
  if (/[kA-Z]i?b\s*\/\s*s/.test(speed)) throw new RangeError('it could mean bits or bytes, so write Mbit/s or MB/s');
  return parseSize(speed.replace(/(\s*\/\s*s(ec)?|ps)\s*$/i, '').replace(/bits?\s*$/i, 'B')) / (bits ? 8 : 1);
}
