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
import { bitsOf, distanceFrom } from './distance.js';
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
  /** Without one, the plans use most of the room up to the limit. */
  readonly goal?: DistanceGoal;
}

/** How far the new plans should lie from the earlier ones. No more is spent than that takes. */
export interface DistanceGoal {
  readonly distance: number;
  /** The share of that distance that needs no second try. */
  readonly enough: number;
  /** The objective at which the push stops growing, even if the plans are still too near. */
  readonly ceiling: number;
  /** The earlier plans, or a sample of them, as bits. */
  readonly earlier: readonly Int32Array[];
  /** How many units count as selected in every plan, beyond the problem's own. */
  readonly common: number;
}

export interface AlternativesResult {
  readonly found: Candidate[];
  readonly strength: number;
}

/** The share of the room above the best plan that an attempt aims to use, and the least that needs no second try. */
const AIM = 0.9;
const ENOUGH = 0.75;
const MOST_STRENGTH = 2;
/** Where units differ in cost by orders of magnitude, a distance can take a far stronger push than a spread does. */
const MOST_STRENGTH_FOR_DISTANCE = 30;
/** A plan that passes its distance by this factor is tried again, unless it is cheap. */
const TOO_FAR = 1.25;
/** A plan counts as cheap if it is within this share of the best. */
const SMALL_EXCESS = 0.02;

/** Finds a pruned plan under one strength of push. */
type Attempt = (strength: number, effort: Effort) => { candidate: Candidate; isNew: boolean };

/** The plan that a few attempts gave, if any, and the strength to go on with. */
interface Steered {
  readonly kept: Candidate | undefined;
  readonly strength: number;
}

/**
 * Finds plans unlike the earlier ones, by solving again with a charge on the units that most of those use and a reward
 * for the others. The strength of both is steered so that the plans reach their distance, or else use most of the spread.
 */
export function findAlternatives(task: AlternativesTask, random: Random, effort: Effort): AlternativesResult {
  const { whole, best, limit, goal } = task;
  const uses = task.uses.slice();
  const known = new Set(task.known);
  const weight = typicalWeight(whole, best.plan);
  const found: Candidate[] = [];
  // Rounding the relaxation moves whole patches, but loses about as much as the gap, and cannot be hurried.
  const rounds =
    !goal &&
    best.objective - whole.bound < 0.1 * (limit - best.objective) &&
    task.planWork >= WORK.alternativeRelaxation(termsOf(whole.problem));
  // A weak push needs more heat for its size, or the annealer freezes before it has found a cheap way to differ.
  const heat = goal ? 1.4 : 0.7;
  let { strength } = task;
  let repeats = 0;
  while (found.length < task.wanted && !effort.exhausted) {
    const start = repeats > 0 && found.length > 0 ? found[random.below(found.length)] : best;
    const bans = repeats > 0 ? 1 + random.below(Math.min(repeats, 3)) : 0;
    const tryAt: Attempt = (tried, own) => {
      const push = { strength: tried, heat, weight, uses, plans: known.size, bans, rounds: rounds && repeats === 0 };
      const candidate = attempt(whole, start.plan, push, random, own);
      const isNew = !known.has(fingerprint(candidate.plan));
      if (!isNew) repeats++;
      return { candidate, isNew };
    };
    const steered = goal
      ? reachDistance(task, goal, strength, tryAt, effort)
      : spendSpread(task, strength, tryAt, effort.part(task.planWork));
    const { kept } = steered;
    ({ strength } = steered);
    if (!kept) continue;
    repeats >>= 1;
    known.add(fingerprint(kept.plan));
    found.push(kept);
    countUses(uses, kept.plan, 1);
  }
  return { found, strength };
}

/** Adds a plan to the number of plans that select each unit, or takes it off. */
export function countUses(uses: Int32Array, plan: Uint8Array, sign: 1 | -1): void {
  for (let unit = 0; unit < uses.length; unit++) uses[unit] += sign * plan[unit];
}

/** The strength of the push, between one that was too weak and one that was too strong once both are known. */
class Dial {
  weak = 0;
  private strong = Infinity;

  constructor(
    public strength: number,
    private readonly most: number,
  ) {}

  turn(wasTooStrong: boolean, factor: number): void {
    if (wasTooStrong) this.strong = this.strength;
    else this.weak = this.strength;
    const bracketed = this.weak > 0 && this.strong < Infinity;
    this.strength = clamp(bracketed ? Math.sqrt(this.weak * this.strong) : this.strength * factor, 1e-4, this.most);
  }
}

function spendSpread({ best, limit }: AlternativesTask, strength: number, tryAt: Attempt, effort: Effort): Steered {
  const dial = new Dial(strength, MOST_STRENGTH);
  let kept: Candidate | undefined;
  for (let tries = 1; ; tries++) {
    const { candidate, isNew } = tryAt(dial.strength, effort);
    const used = (candidate.objective - best.objective) / (limit - best.objective) || 0;
    if (isNew && candidate.objective <= limit) kept = candidate;
    dial.turn(used > 1, clamp((AIM / Math.max(used, 1e-3)) ** 0.4, 0.5, 1.7));
    const content = used <= 1 && (used >= ENOUGH || dial.weak === MOST_STRENGTH);
    if (content || tries === 6 || effort.left < effort.spent / tries || effort.stopped)
      return { kept, strength: dial.strength };
  }
}

/** Keeps the attempt that comes nearest to the goal. Later waves make up for what it misses by. */
function reachDistance(
  { best, limit, planWork }: AlternativesTask,
  goal: DistanceGoal,
  strength: number,
  tryAt: Attempt,
  effort: Effort,
): Steered {
  const dial = new Dial(strength, MOST_STRENGTH_FOR_DISTANCE);
  let kept: Candidate | undefined;
  let leastMiss = Infinity;
  for (let tries = 1; ; tries++) {
    const { candidate, isNew } = tryAt(dial.strength, effort.part(planWork));
    const excess = candidate.objective - best.objective;
    const isCheap = excess <= SMALL_EXCESS * Math.abs(best.objective);
    const reached = distanceFrom(bitsOf(candidate.plan), goal.earlier, goal.common) / goal.distance;
    // The cost grows about as the square of the distance, so its root can be compared with the distance.
    const spent = Math.sqrt(Math.max(0, excess / (goal.ceiling - best.objective) / AIM || 0));
    const progress = Math.max(reached, spent, 1e-3);
    const miss = Math.abs(Math.log(progress));
    if (isNew && candidate.objective <= limit && miss < leastMiss) [kept, leastMiss] = [candidate, miss];
    // Once a push costs much, the distance rises steeply with it.
    dial.turn(progress > 1, isCheap && isNew ? clamp(progress ** -1.5, 0.5, 2.5) : clamp(progress ** -0.5, 0.5, 1.5));
    const content = progress >= goal.enough && (isCheap || progress <= TOO_FAR) && candidate.objective <= limit;
    if (content || !isNew || tries === 3 || effort.exhausted) return { kept, strength: dial.strength };
  }
}

/** The last resort: plans that are one swap away from a known one, and still differ once they are pruned. */
export function findNearAlternatives(task: AlternativesTask, from: readonly Uint8Array[], effort: Effort): Candidate[] {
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

interface Push {
  readonly strength: number;
  /** The annealer's first temperature, as a multiple of the charge. */
  readonly heat: number;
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
  const hot = push.rounds ? 0 : Math.min(0.2, push.heat * push.strength) * push.weight;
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
