import { TARGET_ROUNDING, type Project } from './project.js';
import type { Row } from './terms.js';

/** The rows that limit a plan, apart from its targets. */
export function limitRows({ units, costLimit }: Project): Row[] {
  return costLimit === undefined ? [] : [atMost(units.costs, costLimit, 'budget')];
}

/** Σ value·x ≤ limit, with half of the allowed rounding. The other half is left for the solver's own sums. */
function atMost(values: Float64Array, limit: number, name: string): Row {
  return {
    units: Int32Array.from(values.keys()),
    values: values.map((value) => -value),
    target: -limit - 0.5 * TARGET_ROUNDING * Math.abs(limit),
    name,
  };
}
