import { heldBy, termsOf, type Problem } from '../../problem/problem.js';
import { excerpt, expand, neighbourhoodOf } from '../reduce/subproblem.js';
import { gather, indicesWhere, lowest } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import type { Random } from '../../base/random.js';
import { WORK } from '../budgets.js';
import { anneal } from './anneal.js';
import { complete } from './greedy.js';
import { improve, resolve, type Sizes } from './improve.js';
import { unitWeights, type Guide } from './neighbourhoods.js';
import { better, PlanState, type Candidate } from './plan-state.js';

/** A problem with its guide. */
export interface Guided extends Guide {
  readonly problem: Problem;
}

/** Temperatures, as shares of what a selected unit typically weighs in the objective. */
export interface Temperatures {
  readonly hot: number;
  readonly cold: number;
}

/** Neighbourhoods are drawn from at most this many units at a time, since drawing one looks at them all. */
const LARGEST_FIELD = 3000;

/** The mean weight of a selected unit. One without any takes no part. */
export function typicalWeight({ problem, prices }: Guided, plan: Uint8Array): number {
  const weights = unitWeights(problem, prices);
  const any = plan.includes(1);
  let [sum, count] = [0, 0];
  for (let unit = 0; unit < plan.length; unit++) {
    if ((any && !plan[unit]) || weights[unit] === 0) continue;
    sum += weights[unit];
    count++;
  }
  return sum / count || 1;
}

/**
 * What a plan holds, with Infinity for each unpriced row that it passes by `margin` of the target and by several units,
 * so that a neighbourhood leaves those rows out. Most rows of a large project are such. A search rarely breaks one, and
 * the repair that follows mends it.
 */
export function overlookingSlackRows(
  { targets, byUnit, size }: Problem,
  held: Float64Array,
  prices: Float64Array,
  margin: number,
): Float64Array {
  const largest = new Float64Array(targets.length);
  for (let at = 0; at < byUnit.starts[size]; at++) {
    if (Math.abs(byUnit.values[at]) > largest[byUnit.indices[at]])
      largest[byUnit.indices[at]] = Math.abs(byUnit.values[at]);
  }
  return held.map((amount, row) =>
    prices[row] === 0 && amount - targets[row] > margin * Math.abs(targets[row]) + 6 * largest[row] ? Infinity : amount,
  );
}

/** By unit: how far the bound rises if it is flipped in this plan. */
export function resistance(flipCosts: Float64Array, plan: Uint8Array): Float64Array {
  const costs = new Float64Array(plan.length);
  for (let unit = 0; unit < plan.length; unit++)
    costs[unit] = Math.max(0, plan[unit] ? -flipCosts[unit] : flipCosts[unit]);
  return costs;
}

/** Anneals the units that these temperatures could flip. The result may be worse than the start. */
export function annealStep(
  { problem, prices, flipCosts }: Guided,
  start: Uint8Array,
  temperatures: Temperatures,
  random: Random,
  effort: Effort,
): Candidate {
  const weight = typicalWeight({ problem, prices, flipCosts }, start);
  const costs = resistance(flipCosts, start);
  const reach = 4 * temperatures.hot * weight;
  const mobile = indicesWhere(problem.size, (unit) => costs[unit] <= reach);
  const units = mobile.length >= 200 ? mobile : lowest(costs, 200);
  const part = neighbourhoodOf(
    problem,
    start,
    overlookingSlackRows(problem, heldBy(problem, start), prices, 0.1),
    units,
  );
  effort.add(6 * termsOf(problem));
  const schedule = {
    hot: temperatures.hot * weight,
    cold: temperatures.cold * weight,
    work: Math.max(0.5 * effort.limit, effort.left - 8 * termsOf(problem)),
  };
  const annealed = anneal(part.problem, excerpt(part, start), gather(prices, part.rows), schedule, random, effort);
  return complete(problem, expand(part, annealed.plan), prices, effort);
}

/**
 * Anneals briefly, again and again, from the best plan so far, each time from a temperature drawn from the range. Where the
 * relaxation is a poor guide, this rearranges patches far better than one long run does.
 */
export function reannealStep(
  guided: Guided,
  start: Candidate,
  range: Temperatures,
  random: Random,
  effort: Effort,
): Candidate {
  const each = WORK.shortAnneal(termsOf(guided.problem));
  let best = start;
  for (let left = Math.ceil(effort.left / each); left > 0 && !effort.exhausted; left--) {
    const hot = random.between(range.cold, range.hot);
    const temperatures = { hot, cold: hot / 15 };
    best = better(annealStep(guided, best.plan, temperatures, random, effort.part(effort.left / left)), best);
  }
  return best;
}

/** Improves a plan by exact solves: first of the units in which a runner-up differs, and then of small neighbourhoods. */
export function improveStep(
  guided: Guided,
  start: Uint8Array,
  runnerUp: Uint8Array | undefined,
  step: number,
  sizes: Sizes,
  random: Random,
  effort: Effort,
): Candidate {
  const { problem, prices, flipCosts } = guided;
  const first = complete(problem, start, prices, effort);
  if (first.objective === Infinity) return first;
  const state = new PlanState(problem, first.plan);
  const differing = indicesWhere(problem.size, (unit) => runnerUp !== undefined && runnerUp[unit] !== state.plan[unit]);
  if (differing.length > 0 && differing.length <= 400)
    resolve(state, differing, prices, step, effort.part(effort.left / 4));

  const costs = resistance(flipCosts, state.plan);
  const blur = 0.02 * typicalWeight(guided, state.plan);
  for (let unit = 0; unit < costs.length; unit++) costs[unit] = (costs[unit] + blur) * (0.1 + random.next());
  const field = neighbourhoodOf(
    problem,
    state.plan,
    overlookingSlackRows(problem, state.held, prices, 0.05),
    lowest(costs, LARGEST_FIELD),
  );
  effort.add(6 * termsOf(problem));
  const guide = { prices: gather(prices, field.rows), flipCosts: gather(flipCosts, field.units) };
  const improved = improve(field.problem, excerpt(field, state.plan), guide, step, sizes, random, effort);
  return better(first, complete(problem, expand(field, improved), prices, effort));
}
