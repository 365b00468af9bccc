import { FREE } from '../../model/problem-from-project.js';
import type { Problem } from '../../model/problem.js';
import { roundingShare } from '../bound/linear-program.js';

/** Fixes each free unit without whose better value some hard row cannot be met. No plan is lost. */
export function fixEssential(problem: Problem, fixed: Int8Array): void {
  const { starts, indices, values } = problem.byRow;
  for (let row = 0; row < problem.targets.length; row++) {
    if (problem.penalties[row] < Infinity) continue;
    let spare = -problem.targets[row];
    let magnitude = Math.abs(spare);
    let largest = 0;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      const value = fixed[indices[at]];
      spare += value === FREE ? Math.max(0, values[at]) : value * values[at];
      magnitude += Math.abs(values[at]);
      largest = Math.max(largest, Math.abs(values[at]));
    }
    spare += magnitude * roundingShare(starts[row + 1] - starts[row]);
    if (spare < 0 || spare >= largest) continue;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (fixed[indices[at]] === FREE && Math.abs(values[at]) > spare) fixed[indices[at]] = Number(values[at] > 0);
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
