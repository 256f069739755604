import { describe, expect, it } from 'vitest';
import { formatBytes, formatDuration, formatPercent, formatSpeed } from '../../src/core.js';

const locale = 'en';

describe('formatters', () => {
  it.each([
    [0, 'decimal', '0 bytes'],
    [1, 'decimal', '1 byte'],
    [1500, 'decimal', '1.5 kB'],
    [999_700, 'decimal', '1.0 MB'],
    [123_456_789, 'decimal', '123 MB'],
    [8 * 2 ** 20, 'binary', '8.0 MiB'],
    [5e9, 'bits', '5.0 GB'],
  ])('writes %d bytes in %s units as %s', (bytes, units, text) => {
    expect(formatBytes(bytes, { units, locale })).toBe(text);
  });

  it.each([
    [0, 'decimal', '0 kB/s'],
    [1.25e6, 'decimal', '1.3 MB/s'],
    [2 ** 20, 'binary', '1.0 MiB/s'],
    [1.25e6, 'bits', '10.0 Mbit/s'],
  ])('writes %d bytes a second in %s units as %s', (speed, units, text) => {
    expect(formatSpeed(speed, { units, locale })).toBe(text);
  });

  it.each([
    [0, '0 sec'],
    [0.01, '1 sec'],
    [59.5, '1 min'],
    [125, '2 min 5 sec'],
    [3661, '1 hr 2 min'],
  ])('writes %d seconds as %s', (seconds, text) => {
    expect(formatDuration(seconds, { locale })).toBe(text);
  });

  it('never rounds a percent up to 100', () => {
    expect(formatPercent(99.9, { locale })).toBe('99%');
  });

  it('follows the locale', () => {
    expect(formatBytes(1.5e6, { locale: 'fr' })).toMatch(/^1,5\sMo$/);
  });

  it.each([null, NaN, Infinity])('writes nothing for %s', (value) => {
    for (const format of [formatBytes, formatSpeed, formatDuration, formatPercent]) expect(format(value)).toBe('');
  });
});
