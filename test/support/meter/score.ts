const SETTLE_MS = 4000;
/** Until then a speed is rough, and has a peak of its own. */
const ROUGH_MS = 2500;

const mean = (values) => (values.length ? values.reduce((sum, value) => sum + value) / values.length : null);
const rounded = (value, digits = 1) => (Number.isFinite(value) ? Number(value.toFixed(digits)) : null);
const meanErrorPct = (pairs) =>
  pairs.length ? rounded(100 * mean(pairs.map(([shown, truth]) => Math.abs((shown ?? 0) / truth - 1)))) : null;

/** The stretches of one link rate, each with what the server got in it after its first second. */
function phasesOf({ link, received }, bytesAt) {
  const lastByteMs = received.at(-1)[0];
  return link.map(([second, mbit], index) => {
    const to = Math.min((link[index + 1]?.[0] ?? Infinity) * 1000, lastByteMs);
    if (!mbit) return { from: second * 1000, to, rate: 0 };
    // A phase begins with its first byte, since TCP takes its time to notice that an outage is over.
    const afterMs = second * 1000 + (link[index - 1]?.[1] === 0 ? 100 : 0);
    const from = received.find(([ms]) => ms > afterMs)?.[0] ?? second * 1000;
    return { from, to, rate: (bytesAt(to) - bytesAt(from + 1000)) / ((to - from) / 1000 - 1) };
  });
}

/**
 * Scores readings, `{ t, percent, speed, eta }`, against what a trace's server received.
 * Errors of speed and time left count from four seconds into a phase, and only where every phase is that long.
 */
export function score(trace, shown) {
  const [lastByteMs, totalBytes] = trace.received.at(-1);
  const bytesAt = (t) => trace.received.findLast(([ms]) => ms <= t)?.[1] ?? 0;
  const phases = phasesOf(trace, bytesAt);
  const within = ({ from, to }, delayMs = 0) => shown.filter(({ t }) => t >= from + delayMs && t < to);
  const stepwise = phases.every(({ from, to }) => to - from > SETTLE_MS);
  const hasSpeed = shown.some(({ speed }) => speed != null);
  const hasEta = shown.some(({ eta }) => eta != null);

  const flowing = within({ from: SETTLE_MS, to: lastByteMs });
  const lastThreeSeconds = (t) => (bytesAt(t) - bytesAt(t - 3000)) / 3;
  const trackError =
    mean(flowing.map(({ t, speed }) => Math.abs((speed ?? 0) - lastThreeSeconds(t)))) /
    mean(flowing.map(({ t }) => lastThreeSeconds(t)));

  const settledSpeeds = phases
    .filter(({ rate }) => rate)
    .flatMap((phase) => within(phase, SETTLE_MS).map(({ speed }) => [speed, phase.rate]));
  const peakOf = (readings) =>
    Math.max(0, ...readings.map(({ speed }) => speed ?? 0)) / Math.max(...phases.map(({ rate }) => rate));
  const peak = peakOf(shown.filter(({ t }) => t >= ROUGH_MS));
  const followSeconds = phases.slice(1).map((phase) => {
    const close = within(phase).find(({ speed }) => (phase.rate ? Math.abs(speed / phase.rate - 1) <= 0.15 : !speed));
    return ((close?.t ?? phase.to) - phase.from) / 1000;
  });
  const finalEtas = within({ from: phases.at(-1).from, to: lastByteMs - 2000 }, SETTLE_MS).map(({ t, eta }) => [
    eta,
    (lastByteMs - t) / 1000,
  ]);
  const leads = shown
    .filter(({ t }) => t < lastByteMs)
    .map(({ t, percent }) => percent - (100 * bytesAt(t)) / totalBytes);
  const hundredMs = shown.find(({ percent }) => percent >= 100)?.t ?? trace.endMs;

  return {
    firstSpeedS: rounded(shown.find(({ speed }) => speed)?.t / 1000),
    trackErrorPct: hasSpeed ? rounded(100 * trackError) : null,
    speedErrorPct: stepwise && hasSpeed ? meanErrorPct(settledSpeeds) : null,
    speedPeakOverLink: stepwise && hasSpeed ? rounded(peak, 2) : null,
    earlyPeakOverLink: stepwise && hasSpeed ? rounded(peakOf(shown.filter(({ t }) => t < ROUGH_MS)), 2) : null,
    followsChangeS: stepwise && hasSpeed ? rounded(Math.max(...followSeconds)) : null,
    etaErrorPct: stepwise && hasEta ? meanErrorPct(finalEtas) : null,
    percentErrorMean: rounded(mean(leads.map(Math.abs))),
    percentLeadMax: rounded(Math.max(...leads)),
    percentStepsBack: shown.filter(({ percent }, index) => percent < shown[index - 1]?.percent - 0.5).length,
    earlyHundredS: rounded(Math.max(0, trace.endMs - hundredMs) / 1000),
    seconds: rounded(trace.endMs / 1000),
  };
}
