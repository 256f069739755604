import { describe, expect, it } from 'vitest';
import { parseSize } from '../../src/transfer/options/parse-size.js';
import { resolveOptions } from '../../src/transfer/options/resolve.js';

describe('sizes', () => {
  it.each([
    [1234, 1234],
    ['1234', 1234],
    ['500 kB', 500_000],
    ['1.5GB', 1.5e9],
    ['8 MiB', 8 * 2 ** 20],
    [' 8mib ', 8 * 2 ** 20],
    ['5\u00a0Mb', 5e6],
    ['1,5 MB', 1.5e6],
    ['12 bytes', 12],
    ['500KB', 500_000],
    ['2\u202fgB', 2e9],
    ['.5 MB', 500_000],
    ['1 TIB', 2 ** 40],
    ['4Ki', 4096],
    ['0', 0],
  ])('reads %j', (text, bytes) => {
    expect(parseSize(text)).toBe(bytes);
  });

  it.each([
    ['1,500 kB', /thousands or decimals/],
    ['5M', /MB or MiB/],
    ['1.5', /needs a unit/],
    ['1.000', /needs a unit/],
    ['10 k', /KB or KiB/],
    ['1,000', /thousands or decimals/],
    ['1.000.000', /such as/],
    ['5 Mbit', /such as/],
    ['MB', /such as/],
    ['-1', /such as/],
    ['big', /such as/],
    [NaN, /such as/],
  ])('refuses %j with the reason', (text, reason) => {
    expect(() => parseSize(text)).toThrow(reason);
  });
});

describe('options', () => {
  it.each([
    ['maxSize', 'huge', 'max-size'],
    ['concurrency', 0, 'concurrency'],
    ['retries', 'many', 'retries'],
    ['protocol', 'ftp', 'protocol'],
    ['method', 'get', 'method'],
    ['fields', '[1]', 'fields'],
    ['transport', {}, 'transport'],
  ])('names a bad %s by its attribute', (name, value, attribute) => {
    const { problem } = resolveOptions({ [name]: value });
    expect(problem.code).toBe('config');
    expect(problem.message).toContain(`"${attribute}"`);
  });

  it('keeps the text of malformed headers out of the message', () => {
    expect(resolveOptions({ headers: '{"Authorization": secret}' }).problem.message).not.toContain('secret');
  });
});
