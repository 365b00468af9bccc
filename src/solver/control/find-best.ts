import { termsOf } from '../../problem/problem.js';
import { gapBetween, OPTIMAL_GAP } from '../gap.js';
import { wholeCore, type Core } from '../reduce/tighten.js';
import { isOutOfMemory } from '../threads/memory.js';
import { TASKS_PER_ROUND, type Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { clamp } from '../../base/arrays.js';
import { WORK } from '../budgets.js';
import { BranchAndBound } from './branch-and-bound.js';
import { LocalSearch } from './local-search.js';
import { StallWatch } from './stall.js';
import type { Incumbent } from './incumbent.js';

/** Problems with no more terms than this go straight to branching. */
const TINY = 3000;
/** Problems with no more terms than this are relaxed sooner than a worker can start. */
const SMALL = 3000;

/**
 * Works in rounds until the gap is proven or the pool's work reaches `allowance`. With a finite allowance, it then
 * branches briefly, to try for the optimum itself. Returns the whole problem with its relaxation.
 */
export async function findBest(
  incumbent: Incumbent,
  pool: Pool,
  { allowance, roughly }: { allowance: number; roughly: boolean },
  onSearch: () => void,
): Promise<{ whole: Core; notices: string[] }> {
  const { problem } = incumbent;
  const terms = termsOf(problem);
  pool.inline = terms <= SMALL;
  pool.onBound = (bound) => incumbent.raise(bound);
  const tolerance = clamp(incumbent.gapTarget.gap / 20, 1e-5, 5e-4);
  const first = await pool.run(
    'relax',
    { problem, tolerance },
    pool.inline ? WORK.inlineRelaxation : Math.max(allowance - pool.spent, WORK.relaxation(terms)),
  );
  const whole = pool.stopped ? wholeCore(problem, first.relaxed) : share(wholeCore(problem, first.relaxed));
  incumbent.offer(first.found.plan);
  incumbent.raise(whole.bound);
  onSearch();

  const branching = new BranchAndBound(whole, incumbent, pool);
  const { threads } = pool;
  try {
    if (terms <= TINY) await branchBriefly(branching, incumbent, pool);
    pool.inline = false;
    await searchInRounds(branching, incumbent, pool, allowance);
    branching.stopHighs(pool.stopped);
    if (
      !roughly &&
      allowance < Infinity &&
      incumbent.reachedGap &&
      gapBetween(incumbent.best.objective, incumbent.bound) > OPTIMAL_GAP
    ) {
      incumbent.gapTarget = { ...incumbent.gapTarget, gap: 0 };
      branching.reopen();
      await branchBriefly(branching, incumbent, pool);
    }
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    branching.notices.push('The search ran out of memory, and ended with the best plan and bound so far.');
  } finally {
    branching.stopHighs(false);
    pool.threads = threads;
  }
  return { whole, notices: branching.notices };
}

async function branchBriefly(branching: BranchAndBound, incumbent: Incumbent, pool: Pool): Promise<void> {
  const end = pool.spent + WORK.briefBranching;
  while (!incumbent.reachedGap && !pool.stopped && pool.spent < end && !branching.isFinished && branching.looksClosable)
    await branching.applyRound(branching.tasks(1, WORK.briefBranchingTask));
}

async function searchInRounds(
  branching: BranchAndBound,
  incumbent: Incumbent,
  pool: Pool,
  allowance: number,
): Promise<void> {
  const terms = termsOf(incumbent.problem);
  const { threads } = pool;
  const localSearch = new LocalSearch(branching.whole, incumbent, pool);
  const watch = new StallWatch(pool);
  const going = (): boolean => !incumbent.reachedGap && !branching.isFinished && !pool.stopped;
  // A plan alone often reaches the gap, and the better the plan, the more units can be fixed.
  if (going()) await branching.applyRound(localSearch.tasks(2, WORK.firstSearch(terms), branching.core));
  for (
    let work = WORK.firstTask(terms);
    going() && pool.spent < allowance - WORK.leastRound && !watch.hasStalled(incumbent.best.objective, incumbent.bound);
    work = Math.min(1.5 * work, WORK.largestTask(terms))
  ) {
    const each = Math.min(work, (allowance - pool.spent) / TASKS_PER_ROUND);
    await branching.tightenIfQuick(each);
    if (!going()) break;
    if (pool.spent >= WORK.beforeHighs && allowance - pool.spent >= WORK.leastForHighs)
      branching.startHighs(threads > 1);
    pool.threads = Math.max(1, threads - Number(branching.hasHighs));
    const proving = branching.tasks(branching.tasksDeserved(), each);
    await branching.applyRound([
      ...proving,
      ...localSearch.tasks(TASKS_PER_ROUND - proving.length, each, branching.core),
    ]);
    if (going()) await branching.advanceHighs(TASKS_PER_ROUND * each);
  }
  pool.threads = threads;
}
