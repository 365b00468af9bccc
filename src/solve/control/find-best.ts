import { termsOf } from '../../model/problem.js';
import { gapBetween, OPTIMAL_GAP } from '../exact/goal.js';
import type { Core } from '../reduce/tighten.js';
import { LANES, type Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { clamp } from '../util/arrays.js';
import { Prover, type Outcome } from './prover.js';
import { Seeker } from './seeker.js';
import type { Standing } from './standing.js';

/** Problems with no more terms than this go straight to branching, on the calling thread. */
const TINY = 3000;
/** The work that "a moment" stands for. */
const MOMENT = 4e7;
/** HiGHS joins in after this much work, since it takes a while to start and most problems are closed by then. */
const WORK_BEFORE_HIGHS = 1e9;

export interface Search {
  /** The whole problem with its first prices and flip costs. */
  readonly whole: Core;
  readonly core: Core;
  readonly notices: readonly string[];
}

/**
 * Works in rounds until the goal is proven or the `allowance` of work is spent. With a finite allowance, it then takes a
 * moment to try for the optimum itself.
 */
export async function findBest(
  standing: Standing,
  pool: Pool,
  allowance: number,
  stopped: Promise<void>,
  onSearch: () => void,
): Promise<Search> {
  const terms = termsOf(standing.problem);
  if (terms <= TINY) pool.inlineWork = MOMENT;
  pool.onBound = (bound) => standing.raise(bound);
  const tolerance = clamp(standing.goal.gap / 20, 1e-5, 5e-4);
  const first = await pool.run(
    'relax',
    { problem: standing.problem, tolerance },
    terms <= TINY ? MOMENT : Math.max(allowance, 3000 * terms),
  );
  const whole = share({ ...first.core, problem: standing.problem });
  standing.offer(first.found.plan);
  standing.raise(whole.bound);
  onSearch();

  const prover = new Prover(whole, standing, pool);
  const seeker = new Seeker(whole, standing, pool);
  const going = (): boolean => !standing.reachedGoal && !pool.stopped;
  const play = async (tasks: Promise<Outcome>[]): Promise<void> => {
    for (const apply of await Promise.all(tasks)) apply();
    prover.updateBound();
  };
  const takeAMoment = async (): Promise<void> => {
    for (
      const end = pool.spent + 3 * MOMENT;
      going() && pool.spent < end && termsOf(prover.core.problem) < MOMENT / 100;
    ) {
      await play(prover.tasks(1, MOMENT));
    }
  };

  const { threads } = pool;
  try {
    if (terms <= TINY) await takeAMoment();
    pool.inlineWork = 0;
    for (
      let work = 1.5e7 + 30 * terms;
      going() && pool.spent < allowance - 3e7;
      work = Math.min(1.5 * work, 4e8 + 200 * terms)
    ) {
      const share = Math.min(work, (allowance - pool.spent) / LANES);
      if (pool.spent >= WORK_BEFORE_HIGHS && allowance - pool.spent > 3e9) prover.startHighs(threads > 1);
      pool.threads = Math.max(1, threads - Number(prover.hasHighs));
      const proving = prover.tasks(pool.spent < 2e9 ? 1 : 2, share);
      await play([...proving, ...seeker.tasks(LANES - proving.length, share, prover.core)]);
      if (going()) await Promise.race([prover.advanceHighs(LANES * share), stopped]);
    }
  } finally {
    prover.stopHighs(pool.stopped);
    pool.threads = threads;
  }
  if (
    allowance < Infinity &&
    standing.reachedGoal &&
    gapBetween(standing.best.objective, standing.bound) > OPTIMAL_GAP
  ) {
    standing.goal = { ...standing.goal, gap: 0 };
    prover.reopen();
    await takeAMoment();
  }
  return { whole, core: prover.core, notices: prover.notices };
}
