import { rangesIn, type Formulation } from './formulate.js';
import type { Problem } from '../problem/problem.js';
import { TOLERANCE, type Ranges } from '../problem/ranges.js';
import type { Project } from '../project/project.js';
import { withTerms } from '../problem/terms.js';
import { relaxInRanges } from '../solver/relax-in-ranges.js';
import type { Pool } from '../solver/threads/pool.js';

export interface Fractions {
  /** By unit. */
  readonly fractions: Float64Array;
  /** Infinity if none were found that keep the rows. */
  readonly objective: number;
  /** Infinity if there are none. */
  readonly bound: number;
}

/** With any fraction of a unit allowed, the relaxation is the answer. */
export async function solveFractions(
  project: Project,
  formulation: Formulation,
  gap: number,
  pool: Pool,
): Promise<Fractions> {
  const { problem, fixed } = withTerms(
    formulation,
    formulation.rules.map((rule) => rule.relaxed()),
  );
  const ranges = rangesIn(project, fixed);
  const { shares: values, bound } = await relaxInRanges(problem, ranges, Math.max(gap, 2e-10), pool);
  return {
    fractions: values.slice(0, project.units.count),
    objective: bound < Infinity ? valueOf(problem, values) : bound,
    bound: Math.max(bound, leastOnUnits(problem, ranges)),
  };
}

/**
 * A bound, since links and shortfalls only add to what falls on single units. It proves an objective of 0, where the
 * solver's allowance for rounding would leave an infinite relative gap.
 */
function leastOnUnits({ constant, costIn, costOut }: Problem, { lower, upper }: Ranges): number {
  const at = (unit: number, part: number): number => costIn[unit] * part + costOut[unit] * (1 - part);
  return costIn.reduce((sum, _, unit) => sum + Math.min(at(unit, lower[unit]), at(unit, upper[unit])), constant);
}

/** A link counts by the difference between its ends. */
function valueOf(
  { size, constant, costIn, costOut, arcs, byUnit, targets, penalties }: Problem,
  values: Float64Array,
): number {
  const shortfalls = targets.slice();
  const sizes = targets.map(Math.abs);
  let total = constant;
  for (let unit = 0; unit < size; unit++) {
    total += costIn[unit] * values[unit] + costOut[unit] * (1 - values[unit]);
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++)
      total += arcs.weights[arc] * Math.max(0, values[unit] - values[arcs.heads[arc]]);
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++) {
      shortfalls[byUnit.indices[at]] -= byUnit.values[at] * values[unit];
      sizes[byUnit.indices[at]] = Math.max(sizes[byUnit.indices[at]], Math.abs(byUnit.values[at]));
    }
  }
  return shortfalls.reduce(
    (sum, shortfall, row) =>
      shortfall > (penalties[row] < Infinity ? 1e-13 : TOLERANCE) * sizes[row] ? sum + penalties[row] * shortfall : sum,
    total,
  );
}
