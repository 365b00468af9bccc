import { FREE } from '../../problem/terms.js';
import { ArcBuilder, heldBy, makeProblem, type Problem, type Rows } from '../../problem/problem.js';
import { indicesWhere } from '../../base/arrays.js';

/** A problem over some units of its parent, with the others held at fixed values. */
export interface Subproblem {
  readonly problem: Problem;
  /** The parent's number for each unit, ascending, and for each row. */
  readonly units: Int32Array;
  readonly rows: Int32Array;
  /** The parent's plan that gives the fixed values. */
  readonly base: Uint8Array;
}

/** Capping amounts only keeps the objective where units are taken whole. */
type Choices = 'whole' | 'fractions';

/** The parent's plan for a plan of the subproblem. */
export function expand({ units, base }: Pick<Subproblem, 'units' | 'base'>, plan: Uint8Array): Uint8Array {
  const whole = base.slice();
  for (let unit = 0; unit < units.length; unit++) whole[units[unit]] = plan[unit];
  return whole;
}

/** The part of a parent's plan that the subproblem decides. */
export function excerpt({ units }: Pick<Subproblem, 'units'>, whole: Uint8Array): Uint8Array {
  const plan = new Uint8Array(units.length);
  for (let unit = 0; unit < units.length; unit++) plan[unit] = whole[units[unit]];
  return plan;
}

/** The problem that is left when units are fixed at 0 or 1. Every plan keeps its objective. */
export function fixUnits(problem: Problem, fixed: Int8Array, choices: Choices = 'whole'): Subproblem {
  const { starts, heads, weights } = problem.arcs;
  const base = new Uint8Array(problem.size);
  let constant = problem.constant;
  for (let unit = 0; unit < problem.size; unit++) {
    if (fixed[unit] === 0) constant += problem.costOut[unit];
    if (fixed[unit] !== 1) continue;
    base[unit] = 1;
    constant += problem.costIn[unit];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) if (fixed[heads[arc]] === 0) constant += weights[arc];
  }
  const units = indicesWhere(problem.size, (unit) => fixed[unit] === FREE);
  return restrict(problem, base, units, heldBy(problem, base), constant, choices);
}

/**
 * The problem of changing only `units` in a plan that holds `held`. Objectives differ from the parent's by a constant.
 * The work follows the neighbourhood's size, not the parent's.
 */
export function neighbourhoodOf(problem: Problem, plan: Uint8Array, held: Float64Array, units: Int32Array): Subproblem {
  const { starts, indices, values } = problem.byUnit;
  const heldOutside = held.slice();
  for (const unit of units) {
    if (plan[unit]) for (let at = starts[unit]; at < starts[unit + 1]; at++) heldOutside[indices[at]] -= values[at];
  }
  return restrict(problem, plan, units, heldOutside, 0, 'whole');
}

const CAP_ROUNDING = 4 * Number.EPSILON;

/** One more than each unit's number in the subproblem being built; all 0 between calls. */
let places = new Int32Array(0);

function restrict(
  parent: Problem,
  base: Uint8Array,
  units: Int32Array,
  heldOutside: Float64Array,
  constant: number,
  choices: Choices,
): Subproblem {
  const { starts, heads, weights, reverse } = parent.arcs;
  const size = units.length;
  if (places.length < parent.size) places = new Int32Array(parent.size);
  let degrees = 0;
  for (let unit = 0; unit < size; unit++) {
    places[units[unit]] = unit + 1;
    degrees += starts[units[unit] + 1] - starts[units[unit]];
  }
  const costIn = new Float64Array(size);
  const costOut = new Float64Array(size);
  const links = new ArcBuilder(degrees >> 1);
  for (let unit = 0; unit < size; unit++) {
    const original = units[unit];
    costIn[unit] = parent.costIn[original];
    costOut[unit] = parent.costOut[original];
    for (let arc = starts[original]; arc < starts[original + 1]; arc++) {
      const head = places[heads[arc]] - 1;
      if (head > unit) links.add(unit, head, weights[arc], weights[reverse[arc]]);
      else if (head >= 0) continue;
      else if (base[heads[arc]]) costOut[unit] += weights[reverse[arc]];
      else costIn[unit] += weights[arc];
    }
  }
  for (let unit = 0; unit < size; unit++) places[units[unit]] = 0;
  const { rows, kept, settled } = remainingRows(parent, units, heldOutside, choices);
  const problem = makeProblem({
    size,
    constant: constant + settled,
    costIn,
    costOut,
    arcs: links.build(size),
    ...rows,
  });
  return { problem, units, rows: kept, base };
}

/**
 * Drops the rows that are met whatever happens, and caps each amount at what alone would meet its row, which tightens
 * the bound. `settled` is the penalty of soft rows that the units cannot change.
 */
function remainingRows(
  parent: Problem,
  units: Int32Array,
  heldOutside: Float64Array,
  choices: Choices,
): { rows: Rows; kept: Int32Array; settled: number } {
  const { starts, indices, values } = parent.byUnit;
  const count = parent.targets.length;
  const caps = new Float64Array(count);
  const entries = new Int32Array(count);
  for (let row = 0; row < count; row++) caps[row] = parent.targets[row] - heldOutside[row];
  for (let unit = 0; unit < units.length; unit++) {
    for (let at = starts[units[unit]], end = starts[units[unit] + 1]; at < end; at++) {
      entries[indices[at]]++;
      // Rounded up, since a capped amount must still meet the row when every negative one is selected.
      if (values[at] < 0)
        caps[indices[at]] += CAP_ROUNDING * Math.abs(caps[indices[at]]) - values[at] * (1 + CAP_ROUNDING);
    }
  }
  const numbers = new Int32Array(count).fill(-1);
  const kept: number[] = [];
  let settled = 0;
  let capacity = 0;
  for (let row = 0; row < count; row++) {
    if (caps[row] <= 0) continue;
    if (entries[row] === 0 && parent.penalties[row] < Infinity) {
      settled += parent.penalties[row] * caps[row];
      continue;
    }
    numbers[row] = kept.push(row) - 1;
    capacity += entries[row];
    if (choices === 'fractions') caps[row] = Infinity;
  }
  const byUnit = {
    starts: new Int32Array(units.length + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  let size = 0;
  for (let unit = 0; unit < units.length; unit++) {
    for (let at = starts[units[unit]], end = starts[units[unit] + 1]; at < end; at++) {
      const row = indices[at];
      if (numbers[row] < 0) continue;
      byUnit.indices[size] = numbers[row];
      byUnit.values[size++] = values[at] < caps[row] ? values[at] : caps[row];
    }
    byUnit.starts[unit + 1] = size;
  }
  const targets = new Float64Array(kept.length);
  const penalties = new Float64Array(kept.length);
  kept.forEach((row, number) => {
    targets[number] = parent.targets[row] - heldOutside[row];
    penalties[number] = parent.penalties[row];
  });
  return { rows: { byUnit, targets, penalties }, kept: Int32Array.from(kept), settled };
}
