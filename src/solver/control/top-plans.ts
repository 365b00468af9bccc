import { nearPlans } from '../alternatives/near-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Core } from '../reduce/tighten.js';
import type { Pool } from '../threads/pool.js';
import { TASKS_PER_ROUND } from '../threads/pool.js';
import { WORK } from '../budgets.js';
import { BranchAndBound } from './branch-and-bound.js';
import { StallWatch } from './stall.js';
import { Incumbent } from './incumbent.js';

export interface TopRequest {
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
export async function topPlans(whole: Core, first: Incumbent, pool: Pool, request: TopRequest): Promise<TopPlans> {
  const incumbent = new Incumbent(first.problem, { ...first.gapTarget, gap: request.gap }, request.count);
  const { plan } = first.best;
  for (const start of [plan, ...nearPlans(first.problem, plan, whole, request.count)]) incumbent.offer(start);
  const branching = new BranchAndBound(whole, incumbent, pool);
  const end = pool.spent + request.work;
  const watch = new StallWatch(pool);
  for (
    let work = WORK.firstTask(0);
    !incumbent.reachedGap &&
    !branching.isFinished &&
    !pool.stopped &&
    pool.spent < end &&
    !watch.hasStalled(incumbent.bestPlans.toBeat, incumbent.bound);
    work = Math.min(1.5 * work, WORK.largestTask(0))
  ) {
    await branching.applyRound(
      branching.tasks(TASKS_PER_ROUND, Math.min(work, WORK.leastListingTask + (end - pool.spent) / TASKS_PER_ROUND)),
    );
  }
  first.offer(incumbent.best.plan);
  return { plans: incumbent.bestPlans.candidates, proven: incumbent.reachedGap || branching.isFinished };
}

/** What listing by exclusion needs of a search. */
interface Listed {
  readonly plan: Uint8Array;
  readonly objective: number;
  readonly reachedGap: boolean;
  offer(plan: Uint8Array): void;
  findBest(allowance: { usual: number }): Promise<void>;
}

/** For searches that cannot rank plans as they branch. Each place goes to the best plan that differs from those before it. */
export async function topByExclusion(
  first: Listed,
  isFirstProven: boolean,
  searchWithout: (plans: readonly Uint8Array[]) => Listed,
  pool: Pool,
  { count, work }: TopRequest,
): Promise<{ plans: Uint8Array[]; proven: boolean }> {
  const found: Candidate[] = [{ plan: first.plan, objective: first.objective }];
  let proven = isFirstProven;
  while (found.length < count && !pool.stopped) {
    const next = searchWithout(found.map(({ plan }) => plan));
    await next.findBest({ usual: work / count });
    proven &&= next.reachedGap;
    if (next.objective === Infinity) break;
    found.push({ plan: next.plan, objective: next.objective });
    first.offer(next.plan);
  }
  const plans = found.sort((a, b) => a.objective - b.objective).map(({ plan }) => plan);
  return { plans, proven: proven && !pool.stopped };
}
