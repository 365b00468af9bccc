import { byRowOf, makeProblem, type Problem } from '../../problem/problem.js';
import { transpose } from '../../base/sparse.js';
import { roundingShare } from '../bound/linear-program.js';

/** A hard row Σ value·x ≥ target. */
export interface Cut {
  readonly units: Int32Array;
  readonly values: Float64Array;
  readonly target: number;
}

const MOST_DIVISORS = 6;

/** Rows that every whole plan keeps but these shares break: the deepest mixed-integer rounding of each tight hard row. */
export function roundingCuts(problem: Problem, shares: Float64Array): Cut[] {
  const { starts, indices, values } = byRowOf(problem);
  const cuts: Cut[] = [];
  for (let row = 0; row < problem.targets.length; row++) {
    if (problem.penalties[row] < Infinity) continue;
    const source = {
      units: indices.subarray(starts[row], starts[row + 1]),
      values: values.subarray(starts[row], starts[row + 1]),
      target: problem.targets[row],
    };
    let surplus = -source.target;
    const fractional = new Set<number>();
    source.units.forEach((unit, at) => {
      surplus += source.values[at] * shares[unit];
      if (shares[unit] > 0 && shares[unit] < 1) fractional.add(Math.abs(source.values[at]));
    });
    const divisors = [...fractional]
      .filter((size) => size > 2 * surplus)
      .sort((a, b) => b - a)
      .slice(0, MOST_DIVISORS);
    let deepest: Cut | undefined;
    let depth = 1e-3;
    for (const divisor of divisors) {
      for (const threshold of [0.5, 0.999, 1]) {
        const cut = round(source, shares, divisor, threshold);
        const its = cut ? depthOf(cut, shares) : 0;
        if (its > depth) [deepest, depth] = [cut, its];
      }
    }
    if (deepest) cuts.push(deepest);
  }
  return cuts;
}

/**
 * Writes units with a share above `threshold` as 1 − x, and divides the row, to give Σ r·z ≥ b. With f the fraction of b,
 * whole z then satisfy Σ (⌊r⌋ + min(1, (r − ⌊r⌋) ÷ f))·z ≥ ⌈b⌉.
 */
function round(
  { units, values, target }: Cut,
  shares: Float64Array,
  divisor: number,
  threshold: number,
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
  const rounded = new Float64Array(units.length);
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
    squares += values[at] ** 2;
  }
  return shortfall / Math.sqrt(squares);
}

/** The problem with only the `kept` rows, followed by the cuts. */
export function withCuts(problem: Problem, kept: Int32Array, cuts: readonly Cut[]): Problem {
  const old = byRowOf(problem);
  const rows: Cut[] = Array.from(kept, (row) => ({
    units: old.indices.subarray(old.starts[row], old.starts[row + 1]),
    values: old.values.subarray(old.starts[row], old.starts[row + 1]),
    target: problem.targets[row],
  })).concat(cuts);
  const capacity = rows.reduce((sum, { units }) => sum + units.length, 0);
  const byRow = {
    starts: new Int32Array(rows.length + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  let size = 0;
  rows.forEach(({ units, values }, row) => {
    for (let at = 0; at < units.length; at++) {
      if (values[at] === 0) continue;
      byRow.indices[size] = units[at];
      byRow.values[size++] = values[at];
    }
    byRow.starts[row + 1] = size;
  });
  const targets = Float64Array.from(rows, ({ target }) => target);
  const penalties = targets.map((_, row) => (row < kept.length ? problem.penalties[kept[row]] : Infinity));
  return makeProblem({ ...problem, targets, penalties, byUnit: transpose(byRow, problem.size) });
}
