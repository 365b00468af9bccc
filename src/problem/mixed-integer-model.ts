import { byRowOf, type Problem } from './problem.js';
import type { Sparse } from '../base/sparse.js';

/**
 * A problem as general solvers take it: minimise constant + costs·v, with rows·v ≥ targets and every v in [0, 1].
 * The first columns are the units, which are binary. Each soft row adds a column for the share by which it falls short,
 * and each link adds a column y and a row y ≥ x_tail − x_head. The problem's own rows come first.
 */
export interface MixedIntegerModel {
  readonly constant: number;
  readonly costs: Float64Array;
  readonly rows: Sparse;
  readonly targets: Float64Array;
  /** Every column's value under a plan. */
  valuesFor(plan: Uint8Array): Float64Array;
}

export function mixedIntegerModel(problem: Problem): MixedIntegerModel {
  const { size, arcs, penalties } = problem;
  const byRow = byRowOf(problem);
  const links = arcs.heads.length / 2;
  const soft = penalties.filter((penalty) => penalty < Infinity).length;
  const costs = new Float64Array(size + soft + links);
  const targets = new Float64Array(penalties.length + links);
  const starts = new Int32Array(targets.length + 1);
  const indices = new Int32Array(byRow.starts[penalties.length] + soft + 3 * links);
  const values = new Float64Array(indices.length);
  let { constant } = problem;
  let entries = 0;
  let columns = size;
  let rows = 0;
  const put = (column: number, value: number): void => {
    indices[entries] = column;
    values[entries++] = value;
  };
  for (let unit = 0; unit < size; unit++) {
    costs[unit] = problem.costIn[unit] - problem.costOut[unit];
    constant += problem.costOut[unit];
  }
  for (; rows < penalties.length; starts[++rows] = entries) {
    let worstShortfall = (targets[rows] = problem.targets[rows]);
    for (let at = byRow.starts[rows]; at < byRow.starts[rows + 1]; at++) {
      put(byRow.indices[at], byRow.values[at]);
      worstShortfall -= Math.min(0, byRow.values[at]);
    }
    if (penalties[rows] === Infinity) continue;
    costs[columns] = penalties[rows] * worstShortfall;
    put(columns++, worstShortfall);
  }
  for (let unit = 0; unit < size; unit++) {
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
      const head = arcs.heads[arc];
      if (head < unit) continue;
      // max(0, x_head − x_tail) = y + x_head − x_tail, so one column serves both directions.
      const backward = arcs.weights[arcs.reverse[arc]];
      costs[columns] = arcs.weights[arc] + backward;
      costs[head] += backward;
      costs[unit] -= backward;
      put(unit, -1);
      put(head, 1);
      put(columns++, 1);
      starts[++rows] = entries;
    }
  }

  const valuesFor = (plan: Uint8Array): Float64Array => {
    const all = new Float64Array(costs.length);
    all.set(plan);
    for (let row = 0; row < targets.length; row++) {
      const last = starts[row + 1] - 1;
      if (last < starts[row] || indices[last] < size) continue;
      let shortfall = targets[row];
      for (let at = starts[row]; at < last; at++) shortfall -= values[at] * plan[indices[at]];
      all[indices[last]] = Math.max(0, shortfall / values[last]);
    }
    return all;
  };
  return { constant, costs, rows: { starts, indices, values }, targets, valuesFor };
}
