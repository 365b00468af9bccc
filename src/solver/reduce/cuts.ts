import { byRowOf, makeProblem, type Problem } from '../../problem/problem.js';
import { transpose } from '../../base/sparse.js';
import { gather, indicesWhere } from '../../base/arrays.js';
import { roundingShare } from '../bound/linear-program.js';

/** A hard row Σ value·x ≥ target. */
export interface Cut {
  readonly units: Int32Array;
  readonly values: Float64Array;
  readonly target: number;
}

const MOST_DIVISORS = 6;
const THRESHOLDS = [0.5, 0.999, 1];

/** Rows that every whole plan keeps but these shares break: the deepest mixed-integer rounding of each tight hard row. */
export function roundingCuts(problem: Problem, shares: Float64Array): Cut[] {
  const { starts, indices, values } = byRowOf(problem);
  const cuts: Cut[] = [];
  // One holds a row's deepest cut so far, and the next is tried in the other.
  const drafts = [new Float64Array(problem.size), new Float64Array(problem.size)];
  for (let row = 0; row < problem.targets.length; row++) {
    if (problem.penalties[row] < Infinity) continue;
    const divisors = divisorsOf(problem, row, shares);
    if (divisors.length === 0) continue;
    const source = {
      units: indices.subarray(starts[row], starts[row + 1]),
      values: values.subarray(starts[row], starts[row + 1]),
      target: problem.targets[row],
    };
    let deepest: Cut | undefined;
    let depth = 1e-3;
    for (const divisor of divisors) {
      for (const threshold of THRESHOLDS) {
        const cut = round(source, shares, divisor, threshold, drafts[Number(deepest?.values === drafts[0])]);
        const its = cut ? depthOf(cut, shares) : 0;
        if (its <= depth || Number.isNaN(its)) continue;
        deepest = cut;
        depth = its;
      }
    }
    if (deepest) cuts.push({ ...deepest, values: deepest.values.slice(0, source.units.length) });
  }
  return cuts;
}

/** The largest amounts of a row's fractional units, as far as they are large beside its surplus. */
function divisorsOf(problem: Problem, row: number, shares: Float64Array): number[] {
  const { starts, indices, values } = byRowOf(problem);
  let surplus = -problem.targets[row];
  const end = starts[row + 1];
  for (let at = starts[row]; at < end; at++) surplus += values[at] * shares[indices[at]];
  const divisors: number[] = [];
  for (let at = starts[row]; at < end; at++) {
    const size = Math.abs(values[at]);
    const share = shares[indices[at]];
    if (!(share > 0 && share < 1 && size > 2 * surplus) || divisors.includes(size)) continue;
    let place = divisors.length;
    for (; place > 0 && divisors[place - 1] < size; place--) divisors[place] = divisors[place - 1];
    divisors[place] = size;
    if (divisors.length > MOST_DIVISORS) divisors.pop();
  }
  return divisors;
}

/**
 * Writes units with a share above `threshold` as 1 − x, and divides the row, to give Σ r·z ≥ b. With f the fraction of b,
 * whole z then satisfy Σ (⌊r⌋ + min(1, (r − ⌊r⌋) ÷ f))·z ≥ ⌈b⌉. The cut's values are written to `rounded`.
 */
function round(
  { units, values, target }: Cut,
  shares: Float64Array,
  divisor: number,
  threshold: number,
  rounded: Float64Array,
): Cut | undefined {
  let rest = target;
  let magnitude = Math.abs(target);
  for (let at = 0; at < units.length; at++) {
    if (shares[units[at]] > threshold) rest -= values[at];
    magnitude += Math.abs(values[at]);
  }
  const error = (roundingShare(units.length) * magnitude) / divisor;
  const right = rest / divisor - error;
  const fraction = right - Math.floor(right);
  if (fraction < 0.005 || fraction > 0.995 || error > 1e-6) return undefined;
  let cutTarget = Math.ceil(right);
  for (let at = 0; at < units.length; at++) {
    const sign = shares[units[at]] > threshold ? -1 : 1;
    const ratio = (sign * values[at]) / divisor;
    rounded[at] = sign * (Math.floor(ratio) + Math.min(1, (ratio - Math.floor(ratio)) / fraction));
    if (sign < 0) cutTarget += rounded[at];
  }
  return { units, values: rounded, target: cutTarget - (4 * error) / fraction };
}

/** The distance from the shares to the cut. */
function depthOf({ units, values, target }: Cut, shares: Float64Array): number {
  let shortfall = target;
  let squares = 0;
  for (let at = 0; at < units.length; at++) {
    shortfall -= values[at] * shares[units[at]];
    squares += values[at] * values[at];
  }
  return shortfall / Math.sqrt(squares);
}

/** Drops the cuts that have no price, and adds new ones. The prices are carried over. */
export function renewCuts(
  problem: Problem,
  firstCut: number,
  prices: Float64Array,
  cuts: readonly Cut[],
): { problem: Problem; prices: Float64Array } {
  const kept = indicesWhere(prices.length, (row) => row < firstCut || prices[row] > 0);
  return { problem: withCuts(problem, kept, cuts), prices: carriedPrices(prices, kept, cuts) };
}

/** The prices of the `kept` rows, followed by 0 for each cut. */
export function carriedPrices(prices: Float64Array, kept: Int32Array, cuts: readonly Cut[]): Float64Array {
  const carried = new Float64Array(kept.length + cuts.length);
  carried.set(gather(prices, kept));
  return carried;
}

/** The problem with only the `kept` rows, followed by the cuts. */
export function withCuts(problem: Problem, kept: Int32Array, cuts: readonly Cut[]): Problem {
  const old = byRowOf(problem);
  const count = kept.length + cuts.length;
  const capacity = cuts.reduce((sum, { units }) => sum + units.length, old.starts[problem.targets.length]);
  const byRow = {
    starts: new Int32Array(count + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  const targets = new Float64Array(count);
  const penalties = new Float64Array(count).fill(Infinity);
  for (let row = 0, size = 0; row < count; row++) {
    const cut = row < kept.length ? undefined : cuts[row - kept.length];
    const units = cut ? cut.units : old.indices;
    const values = cut ? cut.values : old.values;
    const end = cut ? units.length : old.starts[kept[row] + 1];
    for (let at = cut ? 0 : old.starts[kept[row]]; at < end; at++) {
      if (values[at] === 0) continue;
      byRow.indices[size] = units[at];
      byRow.values[size++] = values[at];
    }
    byRow.starts[row + 1] = size;
    targets[row] = cut ? cut.target : problem.targets[kept[row]];
    if (!cut) penalties[row] = problem.penalties[kept[row]];
  }
  return makeProblem({ ...problem, targets, penalties, byUnit: transpose(byRow, problem.size) });
}
