import type { Timeline } from './timeline.js';

export const WINDOW_MS = 2500;
/** While the speed holds, the window grows up to this, and the jitter of reports averages out. */
export const STEADY_WINDOW_MS = 8000;
const STEP_MS = 500;
/** How far two windows of a steady link differ, because the browser looks only every 100 ms. */
const JITTER = 0.05;
/** And by this many bytes besides, because the operating system takes them in lumps of twice as many. */
const JITTER_BYTES = 32_000;
/** The time that a wobbling link is averaged over. */
const OUTLOOK_MS = 15_000;

/** The rate over the longest window, within these bounds, in which the link has not changed. */
export function steadyRate(timeline: Timeline, endMs: number, shortestMs: number, longestMs: number): number {
  const recent = timeline.rate(endMs - shortestMs, endMs);
  const jitterBytes = (JITTER * recent * shortestMs) / 1000 + JITTER_BYTES;
  let rate = recent;
  for (let windowMs = shortestMs + STEP_MS; windowMs <= Math.min(STEADY_WINDOW_MS, longestMs); windowMs += STEP_MS) {
    const longer = timeline.rate(endMs - windowMs, endMs);
    // A change of link shows as a drift that goes on as the window grows, so each step must be small too.
    const offBytes = Math.max(Math.abs(longer - recent) * shortestMs, Math.abs(longer - rate) * windowMs) / 1000;
    if (offBytes > jitterBytes) break;
    rate = longer;
  }
  return rate;
}

/**
 * The rate to plan with. A link that swings from second to second, as Wi-Fi does, will come back to its mean. The plan moves
 * from the present speed to that mean as the usual swing grows from the jitter to twice that.
 */
export function plannedRate(timeline: Timeline, endMs: number, spanMs: number, speed: number): number {
  const startMs = endMs - Math.min(spanMs, OUTLOOK_MS);
  const swings = [];
  for (let toMs = endMs; toMs - 2000 >= startMs; toMs -= STEP_MS) {
    const earlier = timeline.rate(toMs - 2000, toMs - 1000);
    const later = timeline.rate(toMs - 1000, toMs);
    swings.push(Math.abs(later - earlier) / (later + earlier || 1));
  }
  // The median, so that a single lasting change does not count.
  const usualSwing = swings.sort((a, b) => a - b)[swings.length >> 1] ?? 0;
  const shareOfMean = Math.max(0, Math.min(1, usualSwing / JITTER - 1));
  return speed + shareOfMean * (timeline.rate(startMs, endMs) - speed);
}
