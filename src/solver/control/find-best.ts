import { termsOf } from '../../problem/problem.js';
import { gapBetween, OPTIMAL_GAP } from '../gap.js';
import { wholeCore, type Core } from '../reduce/tighten.js';
import { isOutOfMemory } from '../threads/memory.js';
import { LANES, type Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { clamp } from '../../base/arrays.js';
import { Prover } from './branch-and-bound.js';
import { Seeker } from './local-search.js';
import { StallWatch } from './stall.js';
import type { Standing } from './incumbent.js';

/** Problems with no more terms than this go straight to branching. */
const TINY = 3000;
/** Problems with no more terms than this are relaxed sooner than a worker can start. */
const SMALL = 3000;
/** The work that "a moment" stands for. */
const MOMENT = 4e7;
/** HiGHS joins in after this much work, since most problems are closed before it would have started. */
const WORK_BEFORE_HIGHS = 1e9;
/** It is not started for less than this. */
const LEAST_WORK_FOR_HIGHS = 4e9;

/**
 * Works in rounds until the goal is proven or the pool's work reaches `allowance`. With a finite allowance, it then takes a
 * moment to try for the optimum itself. Returns the whole problem with its relaxation.
 */
export async function findBest(
  standing: Standing,
  pool: Pool,
  { allowance, roughly }: { allowance: number; roughly: boolean },
  onSearch: () => void,
): Promise<{ whole: Core; notices: string[] }> {
  const { problem } = standing;
  const terms = termsOf(problem);
  pool.inline = terms <= SMALL;
  pool.onBound = (bound) => standing.raise(bound);
  const tolerance = clamp(standing.goal.gap / 20, 1e-5, 5e-4);
  const first = await pool.run(
    'relax',
    { problem, tolerance },
    pool.inline ? 10 * MOMENT : Math.max(allowance - pool.spent, 3000 * terms),
  );
  const whole = pool.stopped ? wholeCore(problem, first.relaxed) : share(wholeCore(problem, first.relaxed));
  standing.offer(first.found.plan);
  standing.raise(whole.bound);
  onSearch();

  const prover = new Prover(whole, standing, pool);
  const { threads } = pool;
  try {
    if (terms <= TINY) await takeAMoment(prover, standing, pool);
    pool.inline = false;
    await searchInRounds(prover, standing, pool, allowance);
    prover.stopHighs(pool.stopped);
    if (
      !roughly &&
      allowance < Infinity &&
      standing.reachedGoal &&
      gapBetween(standing.best.objective, standing.bound) > OPTIMAL_GAP
    ) {
      standing.goal = { ...standing.goal, gap: 0 };
      prover.reopen();
      await takeAMoment(prover, standing, pool);
    }
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    prover.notices.push('The search ran out of memory, and ended with the best plan and bound so far.');
  } finally {
    prover.stopHighs(false);
    pool.threads = threads;
  }
  return { whole, notices: prover.notices };
}

async function takeAMoment(prover: Prover, standing: Standing, pool: Pool): Promise<void> {
  const end = pool.spent + 3 * MOMENT;
  while (!standing.reachedGoal && !pool.stopped && pool.spent < end && !prover.isFinished && prover.looksClosable)
    await prover.playRound(prover.tasks(1, MOMENT));
}

async function searchInRounds(prover: Prover, standing: Standing, pool: Pool, allowance: number): Promise<void> {
  const terms = termsOf(standing.problem);
  const { threads } = pool;
  const seeker = new Seeker(prover.whole, standing, pool);
  const watch = new StallWatch(pool);
  const going = (): boolean => !standing.reachedGoal && !prover.isFinished && !pool.stopped;
  // A plan alone often reaches the goal, and the better the plan, the more units can be fixed.
  if (going()) await prover.playRound(seeker.tasks(2, 1e7 + 20 * terms, prover.core));
  for (
    let work = 3e7 + 30 * terms;
    going() && pool.spent < allowance - 5e7 && !watch.hasStalled(standing.best.objective, standing.bound);
    work = Math.min(1.5 * work, 3e8 + 200 * terms)
  ) {
    const each = Math.min(work, (allowance - pool.spent) / LANES);
    await prover.tightenIfQuick(each);
    if (!going()) break;
    if (pool.spent >= WORK_BEFORE_HIGHS && allowance - pool.spent >= LEAST_WORK_FOR_HIGHS)
      prover.startHighs(threads > 1);
    pool.threads = Math.max(1, threads - Number(prover.hasHighs));
    const proving = prover.tasks(prover.lanesDeserved(), each);
    await prover.playRound([...proving, ...seeker.tasks(LANES - proving.length, each, prover.core)]);
    if (going()) await prover.advanceHighs(LANES * each);
  }
  pool.threads = threads;
}
