import { describe, expect, it } from 'vitest';
import { SpeedMeter } from '../../src/core.js';

/** Reports a steady rate every `everyMs`, from just after `fromMs` up to `toMs`. */
function feed(meter, bytesPerSecond, fromMs, toMs, everyMs = 250) {
  for (let timeMs = fromMs + everyMs; timeMs <= toMs; timeMs += everyMs) {
    meter.add((bytesPerSecond * everyMs) / 1000, timeMs);
  }
  return meter;
}

describe('SpeedMeter', () => {
  it('knows no speed until it has enough to go on', () => {
    const meter = new SpeedMeter();
    expect(meter.speed(0)).toBeNull();
    meter.add(100_000, 10);
    expect(meter.speed(20)).toBeNull();
  });

  it('reads a steady rate at any moment between reports', () => {
    const meter = feed(new SpeedMeter(), 1e6, 0, 5000);
    for (const timeMs of [5000, 5111, 5249]) expect(meter.speed(timeMs)).toBeCloseTo(1e6, -1);
  });

  it('leaves out the opening burst', () => {
    const meter = new SpeedMeter();
    meter.add(5e6, 0);
    expect(feed(meter, 1e5, 0, 2000).speed(2000)).toBeCloseTo(1e5, -1);
  });

  it('tells the speed now, not the average since the start', () => {
    const meter = feed(feed(new SpeedMeter(), 2e6, 0, 10_000), 5e5, 10_000, 13_000);
    expect(meter.speed(13_000)).toBeCloseTo(5e5, -1);
  });

  it('falls to zero when bytes stop', () => {
    const meter = feed(new SpeedMeter(), 1e6, 0, 5000);
    expect(meter.speed(7500)).toBeLessThan(1e6);
    expect(meter.stalled(7500)).toBe(false);
    expect(meter.speed(8500)).toBe(0);
    expect(meter.stalled(8500)).toBe(true);
  });

  it('is not skewed by a report that a late timer held up for a minute', () => {
    const meter = feed(new SpeedMeter(), 1e6, 0, 5000);
    meter.add(60e6, 65_000);
    expect(meter.speed(65_000)).toBeCloseTo(1e6, -1);
  });

  it('is right again two seconds after a pause', () => {
    const meter = feed(feed(new SpeedMeter(), 1e6, 0, 5000), 1e6, 25_000, 27_000);
    expect(meter.speed(27_000)).toBeCloseTo(1e6, -1);
  });

  it('adds up sources that report at different rhythms', () => {
    const meter = new SpeedMeter();
    meter.open('quick', 0);
    meter.open('lumpy', 0);
    for (let timeMs = 100; timeMs <= 8000; timeMs += 100) {
      meter.add(1e4, timeMs, 'quick');
      if (timeMs % 1500 === 0) meter.add(3e5, timeMs, 'lumpy');
      if (timeMs >= 3000) expect(meter.speed(timeMs)).toBeCloseTo(3e5, -1);
    }
  });

  it('does not take lumps that come five seconds apart for a stall', () => {
    const meter = feed(new SpeedMeter(), 1e4, 0, 20_000, 5000);
    expect(meter.speed(24_900)).toBeCloseTo(1e4, -1);
  });

  it('gives the same answer however often it is read', () => {
    const read = feed(new SpeedMeter(), 1e6, 0, 4000);
    for (let timeMs = 4000; timeMs < 20_000; timeMs += 16) read.speed(timeMs);
    expect(read.speed(4100)).toBe(feed(new SpeedMeter(), 1e6, 0, 4000).speed(4100));
  });

  it('forgets everything on reset', () => {
    const meter = feed(new SpeedMeter(), 1e6, 0, 5000);
    meter.reset();
    expect(meter.speed(5000)).toBeNull();
    expect(feed(meter, 2e5, 5000, 8000).speed(8000)).toBeCloseTo(2e5, -1);
  });

  it.each([NaN, Infinity, -1])('refuses a count of %d', (bytes) => {
    expect(() => new SpeedMeter().add(bytes, 0)).toThrow(RangeError);
  });
});
