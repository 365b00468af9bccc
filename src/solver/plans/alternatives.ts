import { heldBy, rowsPerUnit, termsOf, makeProblem, type Problem } from '../../problem/problem.js';
import { blobs } from '../bound/groups.js';
import { relax } from '../bound/relaxation.js';
import { excerpt, expand, neighbourhoodOf, type Subproblem } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import { clamp, gather, indicesWhere, lowest } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import type { Random } from '../../base/random.js';
import { WORK } from '../budgets.js';
import { anneal } from './anneal.js';
import { complete, dropIdlePatches, roundedPlan } from './greedy.js';
import { fingerprint } from './best-plans.js';
import { nearPlans } from './near-plans.js';
import type { Candidate } from './plan-state.js';
import { overlookingSlackRows, typicalWeight } from './search-step.js';

export interface AlternativesTask {
  readonly whole: Core;
  readonly best: Candidate;
  /** The highest objective that is accepted. */
  readonly limit: number;
  /** By unit: how many of the plans so far select it. */
  readonly uses: Int32Array;
  /** The fingerprints of those plans. */
  readonly known: readonly number[];
  readonly wanted: number;
  /** The work to spend on each plan. */
  readonly planWork: number;
  /** How hard to push away from earlier plans, as a share of a unit's typical weight. */
  readonly strength: number;
}

export interface AlternativesResult {
  readonly found: Candidate[];
  readonly strength: number;
}

/** The share of the room above the best plan that an attempt aims to use, and the least that needs no second try. */
const AIM = 0.9;
const ENOUGH = 0.75;
const MOST_STRENGTH = 2;

/**
 * Finds plans unlike the earlier ones, by solving again with a charge on the units that most of those use and a reward
 * for the others. The strength of both is steered so that the plans use most of the spread.
 */
export function findAlternatives(task: AlternativesTask, random: Random, effort: Effort): AlternativesResult {
  const { whole, best, limit } = task;
  const uses = task.uses.slice();
  const known = new Set(task.known);
  const weight = typicalWeight(whole, best.plan);
  const found: Candidate[] = [];
  // Rounding the relaxation moves whole patches, but loses about as much as the gap, and cannot be hurried.
  const rounds =
    best.objective - whole.bound < 0.1 * (limit - best.objective) &&
    task.planWork >= WORK.alternativeRelaxation(termsOf(whole.problem));
  let { strength } = task;
  let repeats = 0;
  while (found.length < task.wanted && !effort.exhausted) {
    const own = effort.part(task.planWork);
    const start = repeats > 0 && found.length > 0 ? found[random.below(found.length)] : best;
    const bans = repeats > 0 ? 1 + random.below(Math.min(repeats, 3)) : 0;
    let kept: Candidate | undefined;
    let [weak, strong] = [0, Infinity];
    for (let tries = 1; ; tries++) {
      const push = { strength, weight, uses, plans: known.size, bans, rounds: rounds && repeats === 0 };
      const candidate = attempt(whole, start.plan, push, random, own);
      const used = (candidate.objective - best.objective) / (limit - best.objective) || 0;
      if (known.has(fingerprint(candidate.plan))) repeats++;
      else if (candidate.objective <= limit) kept = candidate;
      if (used > 1) strong = strength;
      else weak = strength;
      const bracketed = weak > 0 && strong < Infinity;
      const steered = bracketed
        ? Math.sqrt(weak * strong)
        : strength * clamp((AIM / Math.max(used, 1e-3)) ** 0.4, 0.5, 1.7);
      strength = clamp(steered, 1e-4, MOST_STRENGTH);
      const content = used <= 1 && (used >= ENOUGH || weak === MOST_STRENGTH);
      if (content || tries === 6 || own.left < own.spent / tries || effort.stopped) break;
    }
    if (!kept) continue;
    repeats >>= 1;
    known.add(fingerprint(kept.plan));
    found.push(kept);
    for (let unit = 0; unit < uses.length; unit++) uses[unit] += kept.plan[unit];
  }
  return { found, strength };
}

/** The last resort: plans that are one swap away from a known one, and still differ once they are pruned. */
export function findNearAlternatives(task: AlternativesTask, from: readonly Uint8Array[], effort: Effort): Candidate[] {
  const { problem, prices } = task.whole;
  const known = new Set(task.known);
  const sources = [...from];
  const found: Candidate[] = [];
  for (const source of sources) {
    effort.add(20 * termsOf(problem) + 40_000 * (10 + rowsPerUnit(problem)));
    for (const near of nearPlans(problem, source, task.whole, Math.ceil((3 * task.wanted) / from.length) + 3)) {
      if (found.length === task.wanted || effort.exhausted) return found;
      const candidate = dropIdlePatches(problem, complete(problem, near, prices, effort));
      if (candidate.objective > task.limit || known.has(fingerprint(candidate.plan))) continue;
      known.add(fingerprint(candidate.plan));
      found.push(candidate);
      sources.push(candidate.plan);
    }
    if (effort.exhausted) break;
  }
  return found;
}

interface Push {
  readonly strength: number;
  readonly weight: number;
  readonly uses: Int32Array;
  readonly plans: number;
  /** How many of the start's units to rule out, for when the charge alone leads back to known plans. */
  readonly bans: number;
  readonly rounds: boolean;
}

function attempt(whole: Core, from: Uint8Array, push: Push, random: Random, effort: Effort): Candidate {
  const { problem } = whole;
  const charge = push.strength * push.weight;
  const hot = push.rounds ? 0 : Math.min(0.2, 0.7 * push.strength) * push.weight;
  const part = mobilePart(whole, from, push.bans, (push.rounds ? 3 : 1) * charge + 3 * hot, random);
  // Noise that is the same across a region moves whole patches, which noise by unit would average out over.
  const regions = blobs(part.problem);
  const regionNoise = Float64Array.from({ length: regions.count }, () => 0.2 * (random.next() - 0.5));
  const costIn = part.problem.costIn.slice();
  for (let unit = 0; unit < costIn.length; unit++) {
    costIn[unit] +=
      charge *
      (push.uses[part.units[unit]] / push.plans -
        0.4 +
        regionNoise[regions.groupOf[unit]] +
        0.2 * (random.next() - 0.5));
  }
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
