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
  /** If it is wide and no longer falling, and the plan has stopped improving too, it has little again. */
  readonly whenStuck?: number;
}

const CLOSE_GAP = 0.003;
const WIDE_GAP = 0.01;
/** A gap is falling if the last half of the work took this share off it, and at least this much of the objective. */
const FALL = 0.05;
const LEAST_DROP = 0.003;
/** A plan has stopped improving if this last share of the work found no better one. */
const LULL = 0.25;
/** It has levelled off if the last three quarters took off less than this. */
const LEAST_FALL = 0.07;
/** A close gap that has just shrunk to this share is about to be closed. */
const STEEP_FALL = 0.2;

interface Standing {
  readonly spent: number;
  readonly objective: number;
  readonly gap: number;
}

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
    const { usual, whenClose = usual, whenFalling = usual, whenStuck = usual } = this.allowance;
    const spent = this.pool.spent - this.start;
    const gap = gapBetween(objective, bound);
    const standingAt = (share: number): Standing | undefined =>
      this.history.findLast((step) => step.spent <= share * spent);
    const gapAt = (share: number): number => standingAt(share)?.gap ?? Infinity;
    const isStuck = gap > WIDE_GAP && objective < Infinity && standingAt(1 - LULL)?.objective === objective;
    const earlier = gapAt(0.5);
    this.pool.levelledOff = gap > (1 - LEAST_FALL) * gapAt(0.25);
    this.history.push({ spent, objective, gap });
    const isFalling = gap > WIDE_GAP && gap < Math.min((1 - FALL) * earlier, earlier - LEAST_DROP);
    const isSettled = gap <= CLOSE_GAP && gap > STEEP_FALL * Math.min(earlier, this.history[0].gap);
    const limit = isSettled ? whenClose : isFalling ? whenFalling : isStuck ? whenStuck : usual;
    return spent + nextWork / 2 >= limit || this.stall.hasStalled(objective, bound);
  }
}
