import { clamp } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import type { Effort } from '../effort.js';
import { fingerprint } from '../plans/best-plans.js';
import { bitsOf, distanceFrom } from './distance.js';
import type { Candidate } from '../plans/plan-state.js';

/** Plans here select units or leave them out. A zoning's plans are first put in that form. */
export interface AlternativesTask {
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

/** What one attempt adds to the costs, to lead away from the earlier plans. */
export interface Push {
  readonly strength: number;
  /** The annealer's first temperature, as a multiple of the charge. */
  readonly heat: number;
  readonly uses: Int32Array;
  readonly plans: number;
  /** How many of the start's units to rule out, for when the charge alone leads back to known plans. */
  readonly bans: number;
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
export function steerAlternatives(
  task: AlternativesTask,
  attempt: (from: Uint8Array, push: Push, effort: Effort) => Candidate,
  random: Random,
  effort: Effort,
): AlternativesResult {
  const { best, goal } = task;
  const uses = task.uses.slice();
  const known = new Set(task.known);
  const found: Candidate[] = [];
  // A weak push needs more heat for its size, or the annealer freezes before it has found a cheap way to differ.
  const heat = goal ? 1.4 : 0.7;
  let { strength } = task;
  let repeats = 0;
  while (found.length < task.wanted && !effort.exhausted) {
    const start = repeats > 0 && found.length > 0 ? found[random.below(found.length)] : best;
    const bans = repeats > 0 ? 1 + random.below(Math.min(repeats, 3)) : 0;
    const tryAt: Attempt = (tried, own) => {
      const push = { strength: tried, heat, uses, plans: known.size, bans };
      const candidate = attempt(start.plan, push, own);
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
