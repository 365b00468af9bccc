import { indicesWhere } from '../../../base/arrays.js';
import { Random } from '../../../base/random.js';
import { objectiveOf } from '../../../problem/problem.js';
import { FREE } from '../../../problem/terms.js';
import type { Effort } from '../../effort.js';
import type { Candidate } from '../../plans/plan-state.js';
import { hasShape, type Layout } from '../layout.js';
import { Charges } from './charges.js';
import { Moves } from './moves.js';
import { Paths } from './paths.js';
import { ShapedState } from './state.js';

const LEAST_REACH = 30;
const WORK_PER_REACH = 150;

/** A plan of all the layout's columns, as one of the problem itself. */
export function judged(layout: Layout, columns: Uint8Array): Candidate {
  const plan = columns.slice(0, layout.planSize);
  return { plan, objective: hasShape(layout, plan) ? objectiveOf(layout.problem, columns) : Infinity };
}

/**
 * Drops each unit, with all that hangs on it, that the plan is no worse without. The dearest go first.
 * On a large map, the effort limits how far it looks for a way round a unit, but every unit is tried.
 */
export function prunedShaped(layout: Layout, columns: Uint8Array, effort: Effort): Candidate {
  const start = judged(layout, columns);
  if (start.objective === Infinity) return start;
  const { problem, fixed, planSize } = layout;
  const state = new ShapedState(
    layout,
    columns,
    new Charges(problem, new Float64Array(problem.targets.length), planSize),
  );
  const moves = new Moves(state, new Paths(state, 0), new Random(0));
  const isNeeded = (unit: number): boolean => {
    const { starts, indices, values } = problem.byUnit;
    for (let at = starts[unit]; at < starts[unit + 1]; at++)
      if (state.shortfalls[indices[at]] + values[at] > 0 && problem.penalties[indices[at]] === Infinity) return true;
    return false;
  };
  for (let least = state.objectiveBelow(Infinity), dropped = true; dropped && !effort.stopped;) {
    dropped = false;
    const units = indicesWhere(planSize, (unit) => state.plan[unit] === 1 && fixed[unit] === FREE);
    const reach = Math.max(LEAST_REACH, effort.limit / WORK_PER_REACH / units.length);
    for (const unit of units.sort((a, b) => state.margins[b] - state.margins[a])) {
      if (!state.plan[unit] || state.margins[unit] < 0 || isNeeded(unit) || effort.stopped) continue;
      const objective = moves.drop(unit, reach) ? state.objectiveBelow(Infinity) : Infinity;
      if (objective <= least && objective < Infinity) [least, dropped] = [objective, true];
      if (objective === least) state.keep();
      else state.undo();
    }
  }
  effort.add(state.work);
  const result = judged(layout, state.plan);
  return result.objective <= start.objective ? result : start;
}
