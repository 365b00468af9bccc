import type { Pool } from '../threads/pool.js';

/** A search gains when its plan improves by this share, or when the distance to its bound shrinks by that one. */
const PLAN_GAIN = 2e-4;
const GAP_GAIN = 0.1;

/** Notices when a search has spent the pool's `workWithoutGain` since its last gain. Ask it only between rounds. */
export class StallWatch {
  private objective = Infinity;
  private distance = Infinity;
  private gainedAt: number;

  constructor(private readonly pool: Pick<Pool, 'spent' | 'workWithoutGain' | 'stalled'>) {
    this.gainedAt = pool.spent;
  }

  hasStalled(objective: number, bound: number): boolean {
    const { pool } = this;
    const distance = objective - bound;
    if (objective + PLAN_GAIN * Math.abs(objective) < this.objective || distance < (1 - GAP_GAIN) * this.distance)
      [this.objective, this.distance, this.gainedAt] = [objective, distance, pool.spent];
    const stalled = pool.spent - this.gainedAt >= pool.workWithoutGain;
    pool.stalled ||= stalled;
    return stalled;
  }
}
