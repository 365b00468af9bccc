import { gather, indicesWhere } from '../../base/arrays.js';
import { grainsOf, heldBy, makeProblem, objectiveOf, termsOf, type Problem, type Rows } from '../../problem/problem.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { ROOT, searchTree } from '../exact/tree.js';
import { contract, patchesOf } from '../reduce/contract.js';
import { excerpt, expand, neighbourhoodOf } from '../reduce/subproblem.js';
import { complete } from './greedy.js';
import { softPenalties, spreadOut } from './multilevel.js';
import { better, type Candidate } from './plan-state.js';

/**
 * A cross may miss a target, and is repaired afterwards. That costs little more than the row's price where amounts are
 * fine-grained, and far more where a typical amount is a large share of the target.
 */
const REPAIR_FACTOR = 1.3;
const FACTOR_PER_GRAIN = 30;

/**
 * Where two plans differ, the units fall into patches. Choosing for each patch which plan to follow is a small problem,
 * which is solved by branching. The result is no worse than either plan.
 */
export function crossoverFor(
  problem: Problem,
  prices: Float64Array,
): (one: Candidate, other: Candidate, effort: Effort) => Candidate {
  const soft = makeProblem({ ...problem, penalties: crossingPenalties(problem, prices) });
  return (one, other, effort) => {
    const first = better(one, other);
    const units = indicesWhere(problem.size, (unit) => one.plan[unit] !== other.plan[unit]);
    if (units.length === 0) return first;
    const part = neighbourhoodOf(soft, first.plan, heldBy(problem, first.plan), units);
    effort.add(3 * termsOf(problem));
    const own = effort.part(WORK.crossing(termsOf(problem)) + 20 * termsOf(part.problem));
    const found = bestPatches(part.problem, excerpt(part, first.plan), gather(prices, part.rows), own);
    return found ? better(first, complete(problem, expand(part, found), prices, effort)) : first;
  };
}

/** What each row's shortfall is expected to cost to repair. */
export function crossingPenalties(rows: Rows, prices: Float64Array): Float64Array {
  const { grains } = grainsOf(rows);
  return softPenalties(
    rows,
    prices,
    (row) => REPAIR_FACTOR + (FACTOR_PER_GRAIN * grains[row]) / Math.abs(rows.targets[row]),
  );
}

/** A better plan that differs from this one by whole patches, if one is found. */
export function bestPatches(
  problem: Problem,
  plan: Uint8Array,
  prices: Float64Array,
  effort: Effort,
): Uint8Array | undefined {
  if (problem.size === 0) return undefined;
  const patches = patchesOf(problem, plan);
  const merged = contract(problem, patches);
  const choice = new Uint8Array(patches.count);
  plan.forEach((selected, unit) => (choice[patches.groupOf[unit]] = selected));
  effort.add(20 * termsOf(problem));
  const { found } = searchTree(
    {
      problem: merged,
      prices,
      gapTarget: { gap: 0, step: 0 },
      places: 1,
      ranked: [{ objective: objectiveOf(merged, choice), print: NaN }],
      nodes: [ROOT],
      aim: 'plans',
      method: 'simplex',
    },
    effort.part(effort.left),
  );
  return found.length > 0 ? spreadOut(found[0].plan, patches) : undefined;
}
