import { gather, indicesWhere, lowest } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { heldBy, rowsPerUnit, termsOf, makeProblem, type Problem } from '../../problem/problem.js';
import { blobs } from '../bound/groups.js';
import { relax } from '../bound/relaxation.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { excerpt, expand, neighbourhoodOf, type Subproblem } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import { steerAlternatives, type AlternativesResult, type AlternativesTask, type Push } from './steer.js';
import { anneal } from '../plans/anneal.js';
import { fingerprint } from '../plans/best-plans.js';
import { complete, dropIdlePatches, roundedPlan } from '../plans/greedy.js';
import { nearPlans } from './near-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import { overlookingSlackRows, typicalWeight } from '../plans/search-step.js';

export interface BinaryAlternativesTask extends AlternativesTask {
  readonly whole: Core;
}

/** The alternatives of a binary problem. */
export function findAlternatives(task: BinaryAlternativesTask, random: Random, effort: Effort): AlternativesResult {
  const { whole, best, limit, goal } = task;
  const weight = typicalWeight(whole, best.plan);
  // Rounding the relaxation moves whole patches, but loses about as much as the gap, and cannot be hurried.
  const rounds =
    !goal &&
    best.objective - whole.bound < 0.1 * (limit - best.objective) &&
    task.planWork >= WORK.alternativeRelaxation(termsOf(whole.problem));
  return steerAlternatives(
    task,
    (from, push, own) => attempt(whole, from, { ...push, weight, rounds: rounds && push.bans === 0 }, random, own),
    random,
    effort,
  );
}

/** The annealer's first temperature under a push, as a share of a unit's typical weight. */
export function temperatureOf({ heat, strength }: Push): number {
  return Math.min(0.2, heat * strength);
}

/**
 * Gives the share of the full charge that falls on a unit of a part, which stands at `place` in the earlier plans. It is
 * below 0 where few of them use it.
 */
export function pushedCharges(
  part: Pick<Problem, 'size' | 'arcs'>,
  { uses, plans }: Push,
  random: Random,
): (unit: number, place: number) => number {
  // Noise that is the same across a region moves whole patches, which noise by unit would average out over.
  const regions = blobs(part);
  const regionNoise = Float64Array.from({ length: regions.count }, () => 0.2 * (random.next() - 0.5));
  return (unit, place) => uses[place] / plans - 0.4 + regionNoise[regions.groupOf[unit]] + 0.2 * (random.next() - 0.5);
}

/** The last resort: plans that are one swap away from a known one, and still differ once they are pruned. */
export function findNearAlternatives(
  task: BinaryAlternativesTask,
  from: readonly Uint8Array[],
  effort: Effort,
): Candidate[] {
  const { problem, prices } = task.whole;
  const known = new Set(task.known);
  const sources = [...from];
  const found: Candidate[] = [];
  let foundAt = effort.spent;
  const givesUp = (): boolean => effort.exhausted || effort.spent - foundAt > WORK.vainSwaps(termsOf(problem));
  for (const source of sources) {
    effort.add(20 * termsOf(problem) + 40_000 * (10 + rowsPerUnit(problem)));
    for (const near of nearPlans(problem, source, task.whole, Math.ceil((3 * task.wanted) / from.length) + 3)) {
      if (found.length === task.wanted || givesUp()) return found;
      const candidate = dropIdlePatches(problem, complete(problem, near, prices, effort));
      if (candidate.objective > task.limit || known.has(fingerprint(candidate.plan))) continue;
      known.add(fingerprint(candidate.plan));
      found.push(candidate);
      sources.push(candidate.plan);
      foundAt = effort.spent;
    }
    if (givesUp()) break;
  }
  return found;
}

function attempt(
  whole: Core,
  from: Uint8Array,
  push: Push & { weight: number; rounds: boolean },
  random: Random,
  effort: Effort,
): Candidate {
  const { problem } = whole;
  const charge = push.strength * push.weight;
  const hot = push.rounds ? 0 : temperatureOf(push) * push.weight;
  const part = mobilePart(whole, from, push.bans, (push.rounds ? 3 : 1) * charge + 3 * hot, random);
  const chargeOn = pushedCharges(part.problem, push, random);
  const costIn = part.problem.costIn.map((cost, unit) => cost + charge * chargeOn(unit, part.units[unit]));
  const charged: Problem = makeProblem({ ...part.problem, costIn });
  const prices = gather(whole.prices, part.rows);
  effort.add(20000 + 8 * termsOf(problem));
  let plan: Uint8Array;
  if (push.rounds) {
    const gapTarget = { tolerance: 0.002, prices, shares: gather(whole.shares, part.units) };
    ({ plan } = roundedPlan(
      charged,
      relax(charged, gapTarget, effort.part(WORK.alternativeRelaxation(termsOf(problem)))),
      0.5,
      effort,
    ));
  } else {
    const schedule = { hot, cold: hot / 6, work: Math.max(0.3 * effort.limit, effort.left - 14 * termsOf(problem)) };
    ({ plan } = anneal(charged, excerpt(part, part.base), prices, schedule, random, effort));
  }
  return dropIdlePatches(problem, complete(problem, expand(part, plan), whole.prices, effort));
}

/** The units whose flip costs are within reach, after some of the plan's are ruled out at random. */
function mobilePart(
  { problem, flipCosts, prices }: Core,
  from: Uint8Array,
  bans: number,
  reach: number,
  random: Random,
): Subproblem {
  const start = from.slice();
  const costs = new Float64Array(problem.size);
  for (let unit = 0; unit < problem.size; unit++) costs[unit] = start[unit] ? -flipCosts[unit] : flipCosts[unit];
  const selected = bans > 0 ? indicesWhere(problem.size, (unit) => start[unit] === 1) : [];
  for (let ban = 0; ban < bans && selected.length > 0; ban++) {
    const unit = selected[random.below(selected.length)];
    start[unit] = 0;
    costs[unit] = Infinity;
  }
  const mobile = indicesWhere(problem.size, (unit) => costs[unit] <= reach);
  const units = mobile.length >= 200 ? mobile : lowest(costs, 200).filter((unit) => costs[unit] < Infinity);
  return neighbourhoodOf(problem, start, overlookingSlackRows(problem, heldBy(problem, start), prices, 0.25), units);
}
