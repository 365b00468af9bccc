import { makeProblem, type Problem } from './problem.js';

/** In a list of fixed values: the unit is not fixed. */
export const FREE = -1;

/** Σ value·x ≥ target, with each unit named once. With a penalty, it may fall short at that price for each 1. */
export interface Row {
  readonly units: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  readonly target: number;
  readonly penalty?: number;
  /** For an exported model: letters, digits and underscores. */
  readonly name?: string;
}

/** What an objective or a constraint adds to a problem. */
export interface Terms {
  readonly rows?: readonly Row[];
  readonly constant?: number;
  /** Choices that are not planning units. They are numbered on from the last unit, and named as rows are. */
  readonly extras?: readonly { readonly costIn: number; readonly costOut: number; readonly name?: string }[];
  /** Units to fix, where they are still free. */
  readonly fixedIn?: readonly number[];
  readonly fixedOut?: readonly number[];
}

/** A problem in which some units may be fixed. */
export interface FixedProblem {
  readonly problem: Problem;
  /** By unit: 0, 1 or FREE. */
  readonly fixed: Int8Array;
}

/** At most one of the additions may have extras. */
export function withTerms({ problem, fixed }: FixedProblem, additions: readonly Terms[]): FixedProblem {
  const rows = additions.flatMap((terms) => terms.rows ?? []);
  const extras = additions.flatMap((terms) => terms.extras ?? []);
  const size = problem.size + extras.length;
  const values = new Int8Array(size).fill(FREE);
  values.set(fixed);
  for (const { fixedIn = [] } of additions) for (const unit of fixedIn) if (values[unit] === FREE) values[unit] = 1;
  for (const { fixedOut = [] } of additions) for (const unit of fixedOut) if (values[unit] === FREE) values[unit] = 0;
  const longer = (first: Float64Array, rest: readonly number[]): Float64Array => {
    if (rest.length === 0) return first;
    const all = new Float64Array(first.length + rest.length);
    all.set(first);
    all.set(rest, first.length);
    return all;
  };
  const starts = new Int32Array(size + 1).fill(problem.arcs.heads.length);
  starts.set(problem.arcs.starts);
  const extended = makeProblem({
    size,
    constant: additions.reduce((sum, { constant = 0 }) => sum + constant, problem.constant),
    costIn: longer(
      problem.costIn,
      extras.map(({ costIn }) => costIn),
    ),
    costOut: longer(
      problem.costOut,
      extras.map(({ costOut }) => costOut),
    ),
    arcs: { ...problem.arcs, starts },
    targets: longer(
      problem.targets,
      rows.map(({ target }) => target),
    ),
    penalties: longer(
      problem.penalties,
      rows.map(({ penalty }) => penalty ?? Infinity),
    ),
    byUnit: rows.length + extras.length === 0 ? problem.byUnit : entriesWith(problem, size, rows),
  });
  return { problem: extended, fixed: values };
}

function entriesWith(
  { byUnit, size: oldSize, targets }: Problem,
  size: number,
  rows: readonly Row[],
): Problem['byUnit'] {
  const starts = new Int32Array(size + 1);
  for (let unit = 0; unit < oldSize; unit++) starts[unit + 1] = byUnit.starts[unit + 1] - byUnit.starts[unit];
  for (const row of rows)
    for (let at = 0; at < row.units.length; at++) if (row.values[at] !== 0) starts[row.units[at] + 1]++;
  for (let unit = 0; unit < size; unit++) starts[unit + 1] += starts[unit];
  const indices = new Int32Array(starts[size]);
  const values = new Float64Array(starts[size]);
  const next = starts.slice();
  for (let unit = 0; unit < oldSize; unit++) {
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++) {
      indices[next[unit]] = byUnit.indices[at];
      values[next[unit]++] = byUnit.values[at];
    }
  }
  rows.forEach((row, number) => {
    for (let at = 0; at < row.units.length; at++) {
      if (row.values[at] === 0) continue;
      indices[next[row.units[at]]] = targets.length + number;
      values[next[row.units[at]]++] = row.values[at];
    }
  });
  return { starts, indices, values };
}

/** The row with these values by unit. */
export function rowOf(values: ReadonlyMap<number, number>, target: number): Row {
  return { units: [...values.keys()], values: [...values.values()], target };
}

export function isKeptBy({ units, values, target }: Row, plan: Uint8Array): boolean {
  let sum = 0;
  for (let at = 0; at < units.length; at++) sum += values[at] * plan[units[at]];
  return sum >= target;
}

/** The row that rules out this one plan. */
export function exclusionOf(plan: Uint8Array): Row {
  const values = Float64Array.from(plan, (selected) => 1 - 2 * selected);
  return {
    units: Int32Array.from(plan.keys()),
    values,
    target: plan.reduce((target, selected) => target - selected, 1),
  };
}
