import { valueAtRank } from '../../base/arrays.js';
import { ArcBuilder, makeProblem, type Problem } from '../../problem/problem.js';
import { roundingShare } from './linear-program.js';

/** A problem with more links for each unit than the first of these keeps the second. Maps have up to four. */
const MANY_LINKS = 5;
export const KEPT_LINKS = 2;
/** The others count as weak if they hold at most this share of the weight. */
const MOST_WEAK_WEIGHT = 0.1;

/**
 * By arc: the weight of its link, both ways. Links with no more than `weakest` are weak, which leaves `kept` for each unit.
 * Undefined unless there are more than `many` for each unit, and the weak ones weigh little.
 */
export function weakLinksOf(
  { size, arcs }: Problem,
  many = MANY_LINKS,
  kept = KEPT_LINKS,
): { ties: Float64Array; weakest: number } | undefined {
  const { weights, reverse } = arcs;
  if (weights.length <= 2 * many * size) return undefined;
  const ties = new Float64Array(weights.length);
  for (let arc = 0; arc < ties.length; arc++) ties[arc] = weights[arc] + weights[reverse[arc]];
  const weakest = valueAtRank(ties.slice(), ties.length - 2 * kept * size);
  let [weak, all] = [0, 0];
  for (let arc = 0; arc < ties.length; arc++) {
    all += ties[arc];
    if (ties[arc] <= weakest) weak += ties[arc];
  }
  return weak <= MOST_WEAK_WEIGHT * all ? { ties, weakest } : undefined;
}

export function hasWeakLinks(problem: Problem): boolean {
  return weakLinksOf(problem) !== undefined;
}

/**
 * A problem in which no plan has a higher objective, for bounding one that links nearly every pair of units. A weak link
 * becomes costs on its ends, by
 *
 *     weight·x_tail·(1 − x_head) ≥ weight·(x_tail − x_head)
 *
 * The tail is the end with the lower flip cost, which is the likelier to be selected. So the charge is only too low in a
 * plan that has the other end alone.
 */
export function withoutWeakLinks(problem: Problem, flipCosts: Float64Array): Problem {
  const weak = weakLinksOf(problem);
  if (!weak) return problem;
  const { starts, heads, weights, reverse } = problem.arcs;
  const costIn = problem.costIn.slice();
  const links = new ArcBuilder(KEPT_LINKS * problem.size);
  let magnitude = Math.abs(problem.constant);
  for (let unit = 0; unit < problem.size; unit++) {
    magnitude += Math.abs(problem.costIn[unit]);
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const head = heads[arc];
      if (head < unit) continue;
      if (weak.ties[arc] > weak.weakest) {
        links.add(unit, head, weights[arc], weights[reverse[arc]]);
        continue;
      }
      const flow = flipCosts[unit] < flipCosts[head] ? weights[arc] : -weights[reverse[arc]];
      costIn[unit] += flow;
      costIn[head] -= flow;
      magnitude += 2 * Math.abs(flow);
    }
  }
  const constant = problem.constant - roundingShare(problem.size) * magnitude;
  return makeProblem({ ...problem, constant, costIn, arcs: links.build(problem.size) });
}
