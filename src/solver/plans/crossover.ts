import { gather, indicesWhere } from '../../base/arrays.js';
import { grainsOf, heldBy, objectiveOf, termsOf, type Problem } from '../../problem/problem.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { ROOT, searchTree } from '../exact/tree.js';
import { contract, patchesOf } from '../reduce/contract.js';
import { excerpt, expand, neighbourhoodOf } from '../reduce/subproblem.js';
import { complete } from './greedy.js';
import { softened, spreadOut } from './multilevel.js';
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
  const { grains } = grainsOf(problem);
  const soft = softened(
    problem,
    prices,
    (row) => REPAIR_FACTOR + (FACTOR_PER_GRAIN * grains[row]) / Math.abs(problem.targets[row]),
  );
  return (one, other, effort) => {
    const first = better(one, other);
    const units = indicesWhere(problem.size, (unit) => one.plan[unit] !== other.plan[unit]);
    if (units.length === 0) return first;
    const part = neighbourhoodOf(soft, first.plan, heldBy(problem, first.plan), units);
    const own = excerpt(part, first.plan);
    const patches = patchesOf(part.problem, own);
    const merged = contract(part.problem, patches);
    const choice = new Uint8Array(patches.count);
    own.forEach((selected, unit) => (choice[patches.groupOf[unit]] = selected));
    effort.add(3 * termsOf(problem) + 20 * termsOf(part.problem));
    const { found } = searchTree(
      {
        problem: merged,
        prices: gather(prices, part.rows),
        gapTarget: { gap: 0, step: 0 },
        places: 1,
        ranked: [{ objective: objectiveOf(merged, choice), print: NaN }],
        nodes: [ROOT],
        aim: 'plans',
        method: 'simplex',
      },
      effort.part(WORK.crossing(termsOf(problem))),
    );
    if (found.length === 0) return first;
    return better(first, complete(problem, expand(part, spreadOut(found[0].plan, patches)), prices, effort));
  };
}
