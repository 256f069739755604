import { describe, expect, it } from 'vitest';
import { backoffMs, retryAfterMs } from '../../src/queue/scheduling/retry-policy.js';

describe('back-off', () => {
  it('doubles up to a cap', () => {
    expect([0, 1, 2, 6, 2000].map((retries) => backoffMs(retries, 500, 0))).toEqual([500, 1000, 2000, 30_000, 30_000]);
  });

  it('takes off up to half at random', () => {
    expect(backoffMs(1, 500, 1)).toBe(500);
  });
});

describe('Retry-After', () => {
  it.each([
    [{ 'retry-after': '7' }, 7000],
    [{ 'retry-after': 'Mon, 01 Jan 2001 00:00:09 GMT', date: 'Mon, 01 Jan 2001 00:00:00 GMT' }, 9000],
    [{ 'retry-after': 'Mon, 01 Jan 2001 00:00:09 GMT' }, 0],
    [{ 'retry-after': 'soon' }, 0],
    [{ 'retry-after': '99999999999' }, 2 ** 31 - 1],
    [{}, 0],
  ])('reads %j as %d ms', (headers, waitMs) => {
    expect(retryAfterMs({ response: { headers } })).toBe(waitMs);
  });
});
