import type { Features, Links } from './project.js';

/** High enough that Marxan's plans meet their targets, or nearly. */
const PENALTY_FACTOR = 10;

/** 1, 2, 3, ... */
export function idsUpTo(count: number): Float64Array {
  return new Float64Array(count).map((_, at) => at + 1);
}

/** Numbered features with these targets. `proportion` is the share of each total that they are, if there is one. */
export function featuresWith(targets: Float64Array, proportion = -1): Features {
  const count = targets.length;
  return {
    count,
    ids: idsUpTo(count),
    names: Array.from(targets, (_, feature) => `feature_${feature + 1}`),
    targets,
    occurrenceTargets: new Float64Array(count),
    penaltyFactors: new Float64Array(count).fill(PENALTY_FACTOR),
    proportions: new Float64Array(count).fill(proportion),
    types: new Float64Array(count).fill(-1),
  };
}

/** No links, but room for `capacity` of them. */
export function emptyLinks(unitCount: number, directed: boolean, capacity = 0): Links {
  return {
    directed,
    from: new Int32Array(capacity),
    to: new Int32Array(capacity),
    lengths: new Float64Array(capacity),
    outerEdges: new Float64Array(unitCount),
  };
}
