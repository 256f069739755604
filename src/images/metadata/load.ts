import { onDemand } from '../../platform/on-demand.js';

/** A page that only scales pictures seldom needs the readers of all those formats. */
export const loadStripping = onDemand(() => import('./strip.js'), 'withoutMetadata');
