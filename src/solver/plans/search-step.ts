import { heldBy, termsOf, type Problem } from '../../problem/problem.js';
import { withStrongLinks } from '../reduce/strong-links.js';
import { excerpt, expand, neighbourhoodOf, type Subproblem } from '../reduce/subproblem.js';
import { gather, indicesWhere, lowest } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import type { Random } from '../../base/random.js';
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
export function typicalWeight({ problem, prices }: Pick<Guided, 'problem' | 'prices'>, plan: Uint8Array): number {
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

const largestAmounts = new WeakMap<Problem, Float64Array>();

function findLargestAmounts({ targets, byUnit: { starts, indices, values }, size }: Problem): Float64Array {
  const largest = new Float64Array(targets.length);
  for (let at = 0, end = starts[size]; at < end; at++)
    if (Math.abs(values[at]) > largest[indices[at]]) largest[indices[at]] = Math.abs(values[at]);
  return largest;
}

/**
 * What a plan holds, with Infinity for each unpriced row that it passes by `margin` of the target and by several units,
 * so that a neighbourhood leaves those rows out. Most rows of a large project are such. A search rarely breaks one, and
 * the repair that follows mends it.
 */
export function overlookingSlackRows(
  problem: Problem,
  held: Float64Array,
  prices: Float64Array,
  margin: number,
): Float64Array {
  const { targets } = problem;
  const largest = largestAmounts.get(problem) ?? findLargestAmounts(problem);
  largestAmounts.set(problem, largest);
  return held.map((amount, row) =>
    prices[row] === 0 && amount - targets[row] > margin * Math.abs(targets[row]) + 6 * largest[row] ? Infinity : amount,
  );
}

/** The problem of changing only `units` in a plan, without the rows that it passes by `margin` and without weak links. */
export function searchPart(
  { problem, prices }: Pick<Guided, 'problem' | 'prices'>,
  plan: Uint8Array,
  units: Int32Array,
  margin: number,
): Subproblem {
  const held = overlookingSlackRows(problem, heldBy(problem, plan), prices, margin);
  return withStrongLinks(neighbourhoodOf(problem, plan, held, units));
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
  const weight = typicalWeight({ problem, prices }, start);
  const costs = resistance(flipCosts, start);
  const reach = 4 * temperatures.hot * weight;
  const mobile = indicesWhere(problem.size, (unit) => costs[unit] <= reach);
  const units = mobile.length >= 200 ? mobile : lowest(costs, 200);
  const part = searchPart({ problem, prices }, start, units, 0.1);
  effort.add(6 * termsOf(problem));
  const schedule = {
    hot: temperatures.hot * weight,
    cold: temperatures.cold * weight,
    work: Math.max(0.5 * effort.limit, effort.left - 8 * termsOf(problem)),
  };
  const annealed = anneal(part.problem, excerpt(part, start), gather(prices, part.rows), schedule, random, effort);
  return complete(problem, expand(part, annealed.plan), prices, effort);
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
  const field = searchPart(guided, state.plan, lowest(costs, LARGEST_FIELD), 0.05);
  effort.add(6 * termsOf(problem));
  const guide = { prices: gather(prices, field.rows), flipCosts: gather(flipCosts, field.units) };
  const improved = improve(field.problem, excerpt(field, state.plan), guide, step, sizes, random, effort);
  return better(first, complete(problem, expand(field, improved), prices, effort));
}
