import { afterEach, describe, expect, it, vi } from 'vitest';
import { meteredStream, SpeedMeter } from '../../src/core.js';

afterEach(() => vi.useRealTimers());

describe('meteredStream', () => {
  it.each([
    ['a view', new Uint16Array(500)],
    ['a buffer', new ArrayBuffer(1000)],
    ['a Blob', new Blob([new Uint8Array(1000)])],
    ['text, in UTF-8', 'é'.repeat(500)],
  ])('passes on %s and gives the speed at which it is read', async (_, chunk) => {
    vi.useFakeTimers();
    const meter = new SpeedMeter();
    const reader = meteredStream(new ReadableStream({ pull: (source) => source.enqueue(chunk) }), meter).getReader();
    for (let count = 0; count < 50; count++) {
      await vi.advanceTimersByTimeAsync(100);
      expect((await reader.read()).value).toBe(chunk);
    }
    expect(meter.speed()).toBeCloseTo(10_000);
  });

  it('passes on the end, a failure and a cancellation', async () => {
    const metered = (source: UnderlyingDefaultSource) => meteredStream(new ReadableStream(source), new SpeedMeter());
    expect(await new Response(metered({ start: (source) => source.close() })).text()).toBe('');
    const broken = metered({ pull: (source) => source.error(new Error('Broken.')) });
    await expect(broken.getReader().read()).rejects.toThrow('Broken.');
    const cancel = vi.fn();
    await metered({ cancel }).cancel('enough');
    expect(cancel).toHaveBeenCalledWith('enough');
  });
});
