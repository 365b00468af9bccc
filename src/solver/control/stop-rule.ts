import { gapBetween } from '../gap.js';
import type { Pool } from '../threads/pool.js';
import { StallWatch } from './stall.js';

/** The work that a search may spend, by how its gap stands. */
export interface Allowance {
  readonly usual: number;
  /** Once the plan is proven nearly optimal, more work has little to win. */
  readonly whenClose?: number;
  /** While the gap is wide and still falling, it has much. */
  readonly whenFalling?: number;
  /** The gap beyond which that holds, if not the usual one. */
  readonly wideGap?: number;
  /** For as long as there is no plan. */
  readonly withoutPlan?: number;
}

/** What is left of an allowance, but no more than `most`. */
export function allowanceLeft(allowance: Allowance, spent: number, most: number): Allowance {
  const { usual, whenClose = usual, whenFalling = usual, withoutPlan = usual } = allowance;
  const left = (work: number): number => Math.min(most, Math.max(0, work - spent));
  return {
    ...allowance,
    usual: left(usual),
    whenClose: left(whenClose),
    whenFalling: left(whenFalling),
    withoutPlan: left(withoutPlan),
  };
}

const CLOSE_GAP = 0.003;
const WIDE_GAP = 0.01;
/** A gap is falling if the last half of the work took this share off it. */
const FALL = 0.05;
/** Unless the plan improved too, it must also have taken off this much of the objective. */
const LEAST_DROP = 0.003;
/** It has levelled off if the last three quarters took off less than this. */
const LEAST_FALL = 0.07;
/** A close gap that has just shrunk to this share is about to be closed. */
const STEEP_FALL = 0.2;

interface Standing {
  readonly spent: number;
  readonly objective: number;
  readonly gap: number;
}

const AT_START: Standing = { spent: 0, objective: Infinity, gap: Infinity };

/** Says when a search has had its allowance, or has stalled. Ask it only between rounds. */
export class StopRule {
  private readonly start: number;
  private readonly stall: StallWatch;
  private readonly history: Standing[] = [];

  constructor(
    private readonly pool: Pool,
    private readonly allowance: Allowance,
  ) {
    this.start = pool.spent;
    this.stall = new StallWatch(pool);
  }

  /** A round is played if at least half of its work is left. */
  ends(objective: number, bound: number, nextWork: number): boolean {
    const { usual, whenClose = usual, whenFalling = usual, withoutPlan = usual } = this.allowance;
    const spent = this.pool.spent - this.start;
    const gap = gapBetween(objective, bound);
    const standingAt = (share: number): Standing =>
      this.history.findLast((step) => step.spent <= share * spent) ?? AT_START;
    const earlier = standingAt(0.5);
    this.pool.levelledOff = gap > (1 - LEAST_FALL) * standingAt(0.25).gap;
    this.history.push({ spent, objective, gap });
    const isWorthwhile = objective < earlier.objective || gap < earlier.gap - LEAST_DROP;
    const isFalling = gap > (this.allowance.wideGap ?? WIDE_GAP) && gap < (1 - FALL) * earlier.gap && isWorthwhile;
    const isSettled = gap <= CLOSE_GAP && gap > STEEP_FALL * Math.min(earlier.gap, this.history[0].gap);
    const limit = objective === Infinity ? withoutPlan : isSettled ? whenClose : isFalling ? whenFalling : usual;
    return spent + nextWork / 2 >= limit || this.stall.hasStalled(objective, bound);
  }
}
