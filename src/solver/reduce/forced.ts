import { FREE } from '../../problem/terms.js';
import type { Problem } from '../../problem/problem.js';
import { roundingShare } from '../bound/linear-program.js';

/** Fixes each free unit without whose better value some hard row cannot be met. No plan is lost. */
export function fixEssential(problem: Problem, fixed: Int8Array): void {
  const { starts, indices, values } = problem.byUnit;
  const share = roundingShare(problem.size);
  // By row: how far its target is passed at best, and then some for rounding.
  const spare = problem.targets.map((target, row) =>
    problem.penalties[row] < Infinity ? Infinity : share * Math.abs(target) - target,
  );
  for (let unit = 0; unit < problem.size; unit++) {
    const value = fixed[unit];
    for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
      const amount = value === FREE ? Math.max(0, values[at]) : value * values[at];
      spare[indices[at]] += amount + share * Math.abs(amount);
    }
  }
  for (let unit = 0; unit < problem.size; unit++) {
    for (let at = starts[unit], end = starts[unit + 1]; at < end && fixed[unit] === FREE; at++) {
      if (Math.abs(values[at]) > spare[indices[at]] && spare[indices[at]] >= 0) fixed[unit] = Number(values[at] > 0);
    }
  }
}

/**
 * Fixes each free unit for which one value is no worse than the other, for every row and whatever its neighbours do.
 * Some plans are lost, but a best one is always kept.
 */
export function fixDominated(problem: Problem, fixed: Int8Array): void {
  const { starts, heads, weights, reverse } = problem.arcs;
  const { byUnit, costIn, costOut } = problem;
  for (let unit = 0; unit < problem.size; unit++) {
    if (fixed[unit] !== FREE) continue;
    // Each side's charge at its lowest and at its highest.
    let [inLow, inHigh, outLow, outHigh] = [costIn[unit], costIn[unit], costOut[unit], costOut[unit]];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const neighbour = fixed[heads[arc]];
      if (neighbour === 0) inLow += weights[arc];
      if (neighbour !== 1) inHigh += weights[arc];
      if (neighbour === 1) outLow += weights[reverse[arc]];
      if (neighbour !== 0) outHigh += weights[reverse[arc]];
    }
    let mayDrop = outHigh <= inLow;
    let mayTake = inHigh < outLow;
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1] && (mayDrop || mayTake); at++) {
      if (byUnit.values[at] > 0) mayDrop = false;
      else mayTake = false;
    }
    if (mayDrop || mayTake) fixed[unit] = Number(mayTake);
  }
}
