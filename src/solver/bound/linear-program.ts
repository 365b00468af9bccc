import { byRowOf, type Problem } from '../../problem/problem.js';
import { transpose, type Sparse } from '../../base/sparse.js';
import { clamp } from '../../base/arrays.js';

/**
 * A problem's relaxation, in which every row has a price between two limits. The problem's own rows come first,
 * scaled. Then each link is a row x_head − x_tail against a target of 0, whose price is the flow along it:
 *
 *     forward·max(0, x_tail − x_head) + backward·max(0, x_head − x_tail) = max over flow in [−backward, forward] of flow·(x_tail − x_head)
 */
export interface LinearProgram {
  readonly problem: Problem;
  readonly byRow: Sparse;
  readonly byUnit: Sparse;
  readonly targets: Float64Array;
  readonly lowestPrices: Float64Array;
  readonly highestPrices: Float64Array;
  /** What each of the problem's own rows was multiplied by. Powers of two, so that no digit changes. */
  readonly scales: Float64Array;
}

export function linearProgram(problem: Problem): LinearProgram {
  const { arcs, size } = problem;
  const own = problem.targets.length;
  const ownRows = byRowOf(problem);
  const count = own + arcs.heads.length / 2;
  const entries = ownRows.starts[own];
  const starts = new Int32Array(count + 1);
  const indices = new Int32Array(entries + arcs.heads.length);
  const values = new Float64Array(indices.length);
  const targets = new Float64Array(count);
  const lowestPrices = new Float64Array(count);
  const highestPrices = new Float64Array(count);
  const scales = new Float64Array(own);
  starts.set(ownRows.starts);
  indices.set(ownRows.indices.subarray(0, entries));
  for (let row = 0; row < own; row++) {
    let total = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) total += Math.abs(ownRows.values[at]);
    const typical = total / (starts[row + 1] - starts[row]) || Math.abs(problem.targets[row]) || 1;
    scales[row] = 2 ** -Math.round(Math.log2(typical));
    for (let at = starts[row]; at < starts[row + 1]; at++) values[at] = ownRows.values[at] * scales[row];
    targets[row] = problem.targets[row] * scales[row];
    highestPrices[row] = problem.penalties[row] / scales[row];
  }
  for (let unit = 0, row = own, at = entries; unit < size; unit++) {
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
      if (arcs.heads[arc] < unit) continue;
      indices[at] = unit;
      values[at++] = -1;
      indices[at] = arcs.heads[arc];
      values[at++] = 1;
      lowestPrices[row] = -arcs.weights[arcs.reverse[arc]];
      highestPrices[row] = arcs.weights[arc];
      starts[++row] = at;
    }
  }
  const byRow = { starts, indices, values };
  return { problem, byRow, byUnit: transpose(byRow, size), targets, lowestPrices, highestPrices, scales };
}

/** The most that rounding can add to a sum of `terms` products, as a share of their sizes. */
export function roundingShare(terms: number): number {
  return (terms + 4) * Number.EPSILON;
}

/**
 * A proven lower bound for the plans between `lower` and `upper`, from any prices at all:
 *
 *     Σ price·target + Σ over units of the cheaper of costOut and costIn − Σ price·amount
 *
 * less all that rounding could have added. `reducedCosts` receives by how much that makes selecting dearer.
 */
export function boundFromPrices(
  program: LinearProgram,
  prices: Float64Array,
  lower: Uint8Array,
  upper: Uint8Array,
  reducedCosts: Float64Array,
): number {
  const { problem, targets } = program;
  const { starts, indices, values } = program.byRow;
  let bound = problem.constant;
  let magnitude = Math.abs(bound);
  const sizes = new Float64Array(problem.size);
  reducedCosts.set(problem.costIn);
  for (let row = 0; row < targets.length; row++) {
    const price = clamp(prices[row], program.lowestPrices[row], program.highestPrices[row]);
    if (price === 0) continue;
    bound += price * targets[row];
    magnitude += Math.abs(price * targets[row]);
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      reducedCosts[indices[at]] -= price * values[at];
      sizes[indices[at]] += Math.abs(price * values[at]);
    }
  }
  const share = roundingShare(problem.size + problem.targets.length);
  for (let unit = 0; unit < problem.size; unit++) {
    const selected = reducedCosts[unit] - share * (sizes[unit] + Math.abs(problem.costIn[unit]));
    const unselected = problem.costOut[unit];
    const term = lower[unit] ? selected : upper[unit] ? Math.min(selected, unselected) : unselected;
    reducedCosts[unit] = selected - unselected;
    bound += term;
    magnitude += Math.abs(term);
  }
  return bound - share * magnitude;
}
