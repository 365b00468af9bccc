import { sumLines, sumOf } from '../base/sparse.js';
import { makeProblem, type Problem } from './problem.js';

/** Fractions come from floating-point arithmetic, so a row may be short by this share of its size. */
export const TOLERANCE = 1e-7;

/** By unit: the least and the largest fraction that may be selected. */
export interface Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * The same problem over z from 0 to 1, where x = lower + (upper − lower)·z. Undefined if a link joins two units with
 * different ranges, since its charge is then no longer a multiple of the difference in z.
 */
export function stretched(problem: Problem, { lower, upper }: Ranges): Problem | undefined {
  const { size, arcs, byUnit, costIn, costOut, targets } = problem;
  const widths = upper.map((most, unit) => most - lower[unit]);
  const weights = arcs.weights.slice();
  const values = byUnit.values.slice();
  const valuesAtLower = byUnit.values.slice();
  for (let unit = 0; unit < size; unit++) {
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
      const head = arcs.heads[arc];
      if (lower[head] !== lower[unit] || upper[head] !== upper[unit]) return undefined;
      weights[arc] *= widths[unit];
    }
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++) {
      values[at] *= widths[unit];
      valuesAtLower[at] *= lower[unit];
    }
  }
  const held = sumLines({ ...byUnit, values: valuesAtLower }, targets.length);
  const settled = lower.map((least, unit) => least * costIn[unit] + (1 - upper[unit]) * costOut[unit]);
  return makeProblem({
    ...problem,
    constant: problem.constant + sumOf(settled),
    costIn: costIn.map((cost, unit) => cost * widths[unit]),
    costOut: costOut.map((cost, unit) => cost * widths[unit]),
    arcs: { ...arcs, weights },
    targets: targets.map((target, row) => target - held[row]),
    byUnit: { ...byUnit, values },
  });
}
