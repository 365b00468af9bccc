import { valueAtRank } from '../../base/arrays.js';
import { ArcBuilder, makeProblem } from '../../problem/problem.js';
import { excerpt, type Subproblem } from './subproblem.js';

/** Links are thinned to this many for each unit, if the others hold at most this share of the weight. */
const LINKS_PER_UNIT = 5;
const MOST_WEAK_WEIGHT = 0.1;

/**
 * Connectivity files link nearly every pair of units, mostly very weakly. For a search, which proves nothing, each end of
 * a weak link is charged as if the other end kept its value in the part's base plan. That is far quicker, and nearly true.
 */
export function withStrongLinks(part: Subproblem): Subproblem {
  const { problem } = part;
  const { starts, heads, weights, reverse } = problem.arcs;
  const kept = 2 * LINKS_PER_UNIT * problem.size;
  if (heads.length <= 2 * kept) return part;
  const ties = weights.map((weight, arc) => weight + weights[reverse[arc]]);
  const weakest = valueAtRank(ties.slice(), ties.length - kept);
  let [weak, all] = [0, 0];
  for (let arc = 0; arc < ties.length; arc++) {
    all += ties[arc];
    if (ties[arc] <= weakest) weak += ties[arc];
  }
  if (weak > MOST_WEAK_WEIGHT * all) return part;
  const plan = excerpt(part, part.base);
  const [costIn, costOut] = [problem.costIn.slice(), problem.costOut.slice()];
  const links = new ArcBuilder(kept);
  for (let unit = 0; unit < problem.size; unit++) {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      if (ties[arc] > weakest) {
        if (heads[arc] > unit) links.add(unit, heads[arc], weights[arc], weights[reverse[arc]]);
      } else if (plan[heads[arc]]) costOut[unit] += weights[reverse[arc]];
      else costIn[unit] += weights[arc];
    }
  }
  return { ...part, problem: makeProblem({ ...problem, costIn, costOut, arcs: links.build(problem.size) }) };
}
