const everywhere = { firstSpeedS: 2.5, percentStepsBack: 0, earlyHundredS: 0 };

const limits = (speedErrorPct, speedPeakOverLink, etaErrorPct) => ({
  speedErrorPct,
  speedPeakOverLink,
  etaErrorPct,
  earlyPeakOverLink: 1.5,
});
/** On links of 8 Mbit/s or more. */
const soon = { firstSpeedS: 1.2 };

/** The most that each figure may be. */
export const targets = {
  steady: { ...limits(1.2, 1.15, 4), ...soon },
  fast: { ...limits(1.2, 1.15, 3), ...soon },
  slow: limits(4, 1.2, 12),
  steps: { ...limits(2, 1.15, 3.5), ...soon, followsChangeS: 3.5 },
  outage: { ...limits(2, 1.2, 5), ...soon, followsChangeS: 4 },
  parallel: limits(2.5, 1.15, 4),
  photos: { ...limits(2, 1.15, 5), ...soon },
  'deep-buffer': limits(10, 1.3, 16),
  wobble: { trackErrorPct: 9 },
};

/** The names of the figures that are over their targets, or missing. */
export function missedTargets(name, figures) {
  return Object.entries({ ...everywhere, ...targets[name] })
    .filter(([figure, most]) => figures[figure] === null || !(figures[figure] <= most))
    .map(([figure]) => figure);
}
