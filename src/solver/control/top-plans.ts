import { nearPlans } from '../plans/near-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Core } from '../reduce/tighten.js';
import type { Pool } from '../threads/pool.js';
import { LANES } from '../threads/pool.js';
import { Prover } from './branch-and-bound.js';
import { StallWatch } from './stall.js';
import { Standing } from './incumbent.js';

export interface TopWish {
  readonly count: number;
  readonly gap: number;
  readonly work: number;
}

export interface TopPlans {
  readonly plans: Candidate[];
  /** Whether every other plan is proven to be no better than the last of them, to within the gap. */
  readonly proven: boolean;
}

/** The `count` best plans in order, by branch and bound against the last place. */
export async function topPlans(whole: Core, first: Standing, pool: Pool, wish: TopWish): Promise<TopPlans> {
  const standing = new Standing(first.problem, { ...first.goal, gap: wish.gap }, wish.count);
  const { plan } = first.best;
  for (const start of [plan, ...nearPlans(first.problem, plan, whole, wish.count)]) standing.offer(start);
  const prover = new Prover(whole, standing, pool);
  const end = pool.spent + wish.work;
  const watch = new StallWatch(pool);
  for (
    let work = 3e7;
    !standing.reachedGoal &&
    !prover.isFinished &&
    !pool.stopped &&
    pool.spent < end &&
    !watch.hasStalled(standing.board.toBeat, standing.bound);
    work = Math.min(1.5 * work, 3e8)
  ) {
    await prover.playRound(prover.tasks(LANES, Math.min(work, 1e7 + (end - pool.spent) / LANES)));
  }
  first.offer(standing.best.plan);
  return { plans: standing.board.candidates, proven: standing.reachedGoal || prover.isFinished };
}
