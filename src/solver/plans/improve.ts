import { objectiveOf, rowsPerUnit, termsOf, type Problem } from '../../problem/problem.js';
import { ROOT, searchTree } from '../exact/tree.js';
import { excerpt, neighbourhoodOf } from '../reduce/subproblem.js';
import { clamp, gather } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import type { Random } from '../../base/random.js';
import { WORK } from '../budgets.js';
import { drawNeighbourhood, unitWorth, type Guide, type Shape } from './neighbourhoods.js';
import { PlanState } from './plan-state.js';

/** How many units a neighbourhood of each shape should have, as learnt so far. */
export type Sizes = Record<Shape, number>;

export const FIRST_SIZES: Sizes = { priced: 60, edge: 60, windows: 60 };

/** Solves one small part of the plan after another by branch and bound. Updates `sizes`. */
export function improve(
  problem: Problem,
  start: Uint8Array,
  guide: Guide,
  step: number,
  sizes: Sizes,
  random: Random,
  effort: Effort,
): Uint8Array {
  const state = new PlanState(problem, start);
  const worth = unitWorth(problem, guide.prices);
  const shapes: Shape[] = problem.arcs.heads.length > 0 ? ['priced', 'edge', 'windows'] : ['priced'];
  const allowance = WORK.neighbourhood(rowsPerUnit(problem));
  effort.add(6 * termsOf(problem));
  while (!effort.exhausted) {
    const shape = shapes[random.below(shapes.length)];
    const units = drawNeighbourhood(state, guide, worth, shape, sizes[shape], random);
    effort.add(30000 + 150 * problem.size);
    const solved = resolve(state, units, guide.prices, step, effort.part(allowance));
    if (solved && units.length === problem.size) break;
    sizes[shape] = clamp(sizes[shape] * (solved ? 1.1 : 0.93), 12, 2000);
  }
  return state.plan;
}

/** Puts the best values that can be found for `units` into the plan. True if none can be better. */
export function resolve(
  state: PlanState,
  units: Int32Array,
  prices: Float64Array,
  step: number,
  effort: Effort,
): boolean {
  const part = neighbourhoodOf(state.problem, state.plan, state.held, units);
  const ranked = [{ objective: objectiveOf(part.problem, excerpt(part, state.plan)), print: NaN }];
  effort.add(8 * termsOf(part.problem) + 10 * prices.length);
  const {
    found: [found],
    open,
  } = searchTree(
    {
      problem: part.problem,
      prices: gather(prices, part.rows),
      gapTarget: { gap: 0, step },
      places: 1,
      ranked,
      nodes: [ROOT],
      aim: 'plans',
      method: 'simplex',
    },
    effort,
  );
  if (found) {
    const changed = units.filter((unit, at) => state.plan[unit] !== found.plan[at]);
    for (const unit of changed) state.flip(unit);
    if (!state.keepsHardRows()) for (const unit of changed) state.flip(unit);
  }
  return open.length === 0;
}
