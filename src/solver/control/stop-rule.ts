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
}

const CLOSE_GAP = 0.003;
const WIDE_GAP = 0.01;
/** A gap is falling if the last half of the work took this share off it. */
const FALL = 0.05;
/** It has levelled off if the last three quarters took off less than this. */
const LEAST_FALL = 0.07;
/** A close gap that has just shrunk to this share is about to be closed. */
const STEEP_FALL = 0.2;

/** Says when a search has had its allowance, or has stalled. Ask it only between rounds. */
export class StopRule {
  private readonly start: number;
  private readonly stall: StallWatch;
  private readonly history: { spent: number; gap: number }[] = [];

  constructor(
    private readonly pool: Pool,
    private readonly allowance: Allowance,
  ) {
    this.start = pool.spent;
    this.stall = new StallWatch(pool);
  }

  /** A round is played if at least half of its work is left. */
  ends(objective: number, bound: number, nextWork: number): boolean {
    const { usual, whenClose = usual, whenFalling = usual } = this.allowance;
    const spent = this.pool.spent - this.start;
    const gap = gapBetween(objective, bound);
    const gapAt = (share: number): number =>
      this.history.findLast((step) => step.spent <= share * spent)?.gap ?? Infinity;
    const earlier = gapAt(0.5);
    this.pool.levelledOff = gap > (1 - LEAST_FALL) * gapAt(0.25);
    this.history.push({ spent, gap });
    const isFalling = gap > WIDE_GAP && gap < (1 - FALL) * earlier;
    const isSettled = gap <= CLOSE_GAP && gap > STEEP_FALL * earlier;
    const limit = isSettled ? whenClose : isFalling ? whenFalling : usual;
    return spent + nextWork / 2 >= limit || this.stall.hasStalled(objective, bound);
  }
}
