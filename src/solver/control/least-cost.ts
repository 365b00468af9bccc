import { clamp } from '../../base/arrays.js';
import type { DistanceGoal } from '../alternatives/steer.js';
import { bitsOf, distanceFrom, meanDistance, pairsAmong } from '../alternatives/distance.js';
import type { Candidate } from '../plans/plan-state.js';

/** The mean distance between runs that is wanted, and the one that is steered for so as to be sure of it. */
const LEAST_DISTANCE = 0.25;
const AIMED_DISTANCE = 0.275;
/** A run is pushed this far from the others even when the mean does not need it, so that it is no near copy. */
const LEAST_STEP = 0.15;
/** No run is asked to share next to nothing with the others. */
const MOST_STEP = 0.9;
/** The share of the spread at which the push on the cheap majority stops growing. */
const MAJORITY_SHARE = 0.4;
/** The share of its distance that a plan must reach. The majority may fall further short, since the rest make it up. */
const ENOUGH = 0.85;
const ENOUGH_IN_MAJORITY = 0.5;
/** No run is more than this many times as bad as the best plan. */
const WORST_FACTOR = 2;
/** The mean distance is measured over this many runs at most, and a new plan is compared with this many. */
const MEASURED = 100;
const COMPARED = 16;

/** What the next plans should be like. */
export interface Wave {
  /** How many of them are needed. */
  readonly missing: number;
  /** The highest objective that is accepted. */
  readonly limit: number;
  readonly goal?: DistanceGoal;
  /** The plans to push away from, if not all. */
  readonly unlike?: readonly Candidate[];
}

/** The highest objective within a spread of the best. */
export function limitOf({ objective }: Candidate, spread: number): number {
  return objective + spread * Math.abs(objective) * (1 - 1e-9);
}

/** A goal that is maximised has a negative objective, which may fall to half. */
function worstLimit(best: Candidate): number {
  return limitOf(best, best.objective < 0 ? 1 - 1 / WORST_FACTOR : WORST_FACTOR - 1);
}

/** How many plans may lie beyond the spread, so that the median run does not. A lone best plan may still have one. */
function mostBeyond(within: number): number {
  return Math.max(1, within - 1);
}

/** Of plans that start with the best: those within the spread, and those beyond it that are not too bad. */
function splitAt(spread: number, plans: readonly Candidate[]): { within: Candidate[]; beyond: Candidate[] } {
  const [limit, worst] = [limitOf(plans[0], spread), worstLimit(plans[0])];
  return {
    within: plans.filter(({ objective }, at) => at === 0 || objective <= limit),
    beyond: plans.filter(({ objective }) => objective > limit && objective <= worst),
  };
}

/** The plans within the spread, and then, `atLeastCost`, a minority from beyond it. */
export function admitted(plans: readonly Candidate[], spread: number, atLeastCost: boolean): Candidate[] {
  const { within, beyond } = splitAt(spread, plans);
  return atLeastCost ? [...within, ...beyond.slice(0, mostBeyond(within.length))] : within;
}

/**
 * Decides how far each wave of alternatives goes, when the user has set no spread. A majority of the runs comes first,
 * and stays cheap. The others make up whatever the mean distance then lacks, and pass the spread only for that.
 * Every list of plans here starts with the best.
 */
export class LeastCost {
  private readonly majority: number;
  /** The units that count in the distance, but are in every plan and so no longer in the problem. */
  private readonly common: number;
  /** False if so many units are in every plan that no price would buy the distance. */
  private readonly reachable: boolean;
  private readonly bits = new WeakMap<Candidate, Int32Array>();

  constructor(
    private readonly runs: number,
    private readonly spread: number,
    best: Candidate,
    unlockedInBest: number,
  ) {
    const free = best.plan.reduce((count, selected) => count + selected, 0);
    this.majority = Math.min((runs >> 1) + 1, runs - 1);
    this.common = Math.max(0, unlockedInBest - free);
    // At best the minority shares no free unit with any run, and it is in three pairs of every four.
    this.reachable = (0.75 * 2 * free) / (this.common + 2 * free) >= LEAST_DISTANCE;
  }

  /** For a portfolio that is not yet full. */
  nextWave(plans: readonly Candidate[]): Wave {
    const [best] = plans;
    const mean = this.meanOf(plans);
    const distance = clamp(neededFor(AIMED_DISTANCE, this.runs, plans.length, mean), LEAST_STEP, MOST_STEP);
    if (plans.length < this.majority) {
      const goal = this.goal(plans, distance, limitOf(best, MAJORITY_SHARE * this.spread), ENOUGH_IN_MAJORITY);
      return { missing: this.majority - plans.length, limit: limitOf(best, this.spread), goal };
    }
    const limit = this.reachable && mean < LEAST_DISTANCE ? worstLimit(best) : limitOf(best, this.spread);
    return { missing: this.runs - plans.length, limit, goal: this.goal(plans, distance, limit, ENOUGH) };
  }

  /** A few more distant plans, if the runs are too alike and there is a place for them. Runs that repeat count too. */
  topUp(plans: readonly Candidate[]): Wave | undefined {
    const [best] = plans;
    const runs = Array.from({ length: this.runs }, (_, run) => plans[run % plans.length]);
    const mean = this.meanOf(runs);
    const within = splitAt(this.spread, plans).within.length;
    const room = plans.length === this.runs ? Infinity : mostBeyond(within) - (plans.length - within);
    if (mean >= LEAST_DISTANCE || !this.reachable || room === 0) return undefined;
    const missing = Math.min(room, Math.ceil(plans.length / 10));
    const replaced = plans.length === this.runs ? this.minorityByDistance(plans).slice(0, missing) : [];
    const staying = plans.filter((plan) => !replaced.includes(plan));
    // Repeats lower the mean, so the distinct plans must make up for them.
    const aim = AIMED_DISTANCE + this.meanOf(plans) - mean;
    const distance = Math.min(
      MOST_STEP,
      neededFor(aim, staying.length + missing, staying.length, this.meanOf(staying)),
    );
    const limit = worstLimit(best);
    return { missing, limit, unlike: staying, goal: this.goal(staying, distance, limit, 1) };
  }

  /** New plans in order of what they pay for their distance, which usually costs as its square. */
  bestBuys(found: readonly Candidate[], plans: readonly Candidate[]): Candidate[] {
    return this.sortedBy(found, plans, ({ objective }, distance) => (objective - plans[0].objective) / distance ** 2);
  }

  /** The plans that stay. If there are too many, those outside the majority that are nearest to the rest go. */
  keep(plans: readonly Candidate[]): Candidate[] {
    const { within, beyond } = splitAt(this.spread, plans);
    const all = [...within, ...beyond];
    const surplus = new Set(
      all.length > this.runs ? this.minorityByDistance(all).slice(0, all.length - this.runs) : [],
    );
    return admitted(
      all.filter((plan) => !surplus.has(plan)),
      this.spread,
      true,
    );
  }

  private minorityByDistance(plans: readonly Candidate[]): Candidate[] {
    return this.sortedBy(plans.slice(this.majority), plans, (_, distance) => distance);
  }

  /** In rising order of a key, which is given each candidate's mean distance from the other plans. */
  private sortedBy(
    candidates: readonly Candidate[],
    plans: readonly Candidate[],
    keyOf: (candidate: Candidate, distance: number) => number,
  ): Candidate[] {
    return candidates
      .map((candidate) => ({ candidate, key: keyOf(candidate, this.distanceOf(candidate, plans)) }))
      .sort((one, other) => one.key - other.key)
      .map(({ candidate }) => candidate);
  }

  private distanceOf(candidate: Candidate, plans: readonly Candidate[]): number {
    const own = this.bitsFor(candidate);
    const others = this.sample(plans, COMPARED).filter((bits) => bits !== own);
    return distanceFrom(own, others, this.common);
  }

  private meanOf(plans: readonly Candidate[]): number {
    return meanDistance(this.sample(plans, MEASURED), this.common);
  }

  private goal(plans: readonly Candidate[], distance: number, ceiling: number, enough: number): DistanceGoal {
    return { distance, enough, ceiling, earlier: this.sample(plans, COMPARED), common: this.common };
  }

  private sample(plans: readonly Candidate[], most: number): Int32Array[] {
    const count = Math.min(plans.length, most);
    // The offsets keep a sample of repeating runs from landing on the same plan each time.
    return Array.from({ length: count }, (_, at) => {
      const [from, to] = [at, at + 1].map((edge) => Math.floor((edge * plans.length) / count));
      return this.bitsFor(plans[from + ((at >> 1) % (to - from))]);
    });
  }

  private bitsFor(candidate: Candidate): Int32Array {
    const bits = this.bits.get(candidate) ?? bitsOf(candidate.plan);
    this.bits.set(candidate, bits);
    return bits;
  }
}

/** How far apart the pairs that are still to come must lie, if `count` plans are to reach `aim` from the `mean` of those made. */
function neededFor(aim: number, count: number, made: number, mean: number): number {
  return (aim * pairsAmong(count) - mean * pairsAmong(made)) / (pairsAmong(count) - pairsAmong(made));
}
