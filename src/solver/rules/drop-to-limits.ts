import type { Problem } from '../../problem/problem.js';
import { FREE, type FixedProblem } from '../../problem/terms.js';
import { PlanState } from '../plans/plan-state.js';
import { indicesWhere } from '../../base/arrays.js';
import { WORK } from '../budgets.js';

/** The order is worked out again after this share of the units has gone. */
const BATCH = 0.02;

/**
 * Drops units until the plan keeps its limits, first those that lose least for what they free, and only those that
 * `keepsRules` can do without. It may end with a limit still broken.
 */
export function dropToLimits(
  { problem, fixed }: FixedProblem,
  start: Uint8Array,
  keepsRules: (plan: Uint8Array) => boolean,
): Uint8Array {
  const state = new PlanState(problem, start);
  const { prices, strains } = weightsOf(problem);
  let trials = WORK.dropping / problem.size;
  for (let dropped = 1; dropped > 0 && !state.keepsHardRows();) {
    const relief = (unit: number): number => -state.shortfallOfFlip(unit, strains);
    const units = indicesWhere(
      problem.size,
      (unit) => state.plan[unit] === 1 && fixed[unit] === FREE && relief(unit) > 0,
    );
    const losses = new Float64Array(problem.size);
    for (const unit of units)
      losses[unit] = (state.costOfFlip(unit) + state.shortfallOfFlip(unit, prices)) / relief(unit);
    dropped = 0;
    for (const unit of units.sort((a, b) => losses[a] - losses[b])) {
      if (dropped > BATCH * units.length || state.keepsHardRows() || trials-- <= 0) break;
      state.flip(unit);
      if (keepsRules(state.plan)) dropped++;
      else state.flip(unit);
    }
  }
  return state.plan;
}

/** By row: the price of a soft row's shortfall, and the weight of a hard row's as a share of its size. */
function weightsOf({ penalties, targets }: Problem): Record<'prices' | 'strains', Float64Array> {
  return {
    prices: penalties.map((penalty) => (penalty < Infinity ? penalty : 0)),
    strains: penalties.map((penalty, row) => (penalty < Infinity ? 0 : 1 / (Math.abs(targets[row]) || 1))),
  };
}
