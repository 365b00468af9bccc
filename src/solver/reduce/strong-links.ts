import { ArcBuilder, makeProblem } from '../../problem/problem.js';
import { weakLinksOf } from '../bound/weak-links.js';
import { excerpt, type Subproblem } from './subproblem.js';

/** Links are thinned to this many for each unit, if there are twice as many and the others are weak. */
const LINKS_PER_UNIT = 5;

/**
 * Connectivity files link nearly every pair of units, mostly very weakly. For a search, which proves nothing, each end of
 * a weak link is charged as if the other end kept its value in the part's base plan. That is far quicker, and nearly true.
 */
export function withStrongLinks(part: Subproblem): Subproblem {
  const { problem } = part;
  const { starts, heads, weights, reverse } = problem.arcs;
  const weak = weakLinksOf(problem, 2 * LINKS_PER_UNIT, LINKS_PER_UNIT);
  if (!weak) return part;
  const { ties, weakest } = weak;
  const plan = excerpt(part, part.base);
  const [costIn, costOut] = [problem.costIn.slice(), problem.costOut.slice()];
  const links = new ArcBuilder(LINKS_PER_UNIT * problem.size);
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
