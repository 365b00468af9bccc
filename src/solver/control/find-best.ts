import { clamp } from '../../base/arrays.js';
import { termsOf } from '../../problem/problem.js';
import { WORK } from '../budgets.js';
import { DEFAULT_GAP, gapBetween, OPTIMAL_GAP } from '../gap.js';
import { wholeCore, type Core } from '../reduce/tighten.js';
import { isOutOfMemory } from '../threads/memory.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { BranchAndBound } from './branch-and-bound.js';
import type { Incumbent } from './incumbent.js';
import { Rounds } from './rounds.js';
import { StopRule, type Allowance } from './stop-rule.js';

/** Problems with no more terms than this go straight to branching. */
const TINY = 3000;
/** Brief branching hardly ever closes a wider gap than this, unless objectives come in whole steps. */
const CLOSABLE_GAP = 2e-4;
/** Problems with no more terms than this are relaxed sooner than a worker can start. */
const SMALL = 3000;

/**
 * Works in rounds until the gap is proven or the allowance is spent. Unless `roughly`, a run with a finite allowance then
 * branches briefly, to try for the optimum itself. Returns the whole problem with its relaxation.
 */
export async function findBest(
  incumbent: Incumbent,
  pool: Pool,
  { allowance, roughly }: { allowance: Allowance; roughly: boolean },
  onSearch: () => void,
): Promise<{ whole: Core; notices: string[] }> {
  const { problem, gapTarget: wanted } = incumbent;
  const terms = termsOf(problem);
  const stopRule = new StopRule(pool, allowance);
  // A run for a narrower gap first repeats the default run, so that it cannot end with a worse plan.
  if (terms > TINY) incumbent.gapTarget = { ...wanted, gap: Math.max(wanted.gap, DEFAULT_GAP) };
  pool.inline = terms <= SMALL;
  pool.onBound = (bound) => incumbent.raise(bound);
  const tolerance = clamp(incumbent.gapTarget.gap / 20, 1e-5, 5e-4);
  const first = await pool.run(
    'relax',
    { problem, tolerance },
    pool.inline ? WORK.inlineRelaxation : Math.max(allowance.usual, WORK.relaxation(terms)),
  );
  const whole = pool.stopped ? wholeCore(problem, first.relaxed) : share(wholeCore(problem, first.relaxed));
  incumbent.offer(first.found.plan);
  incumbent.raise(whole.bound);
  onSearch();

  const branching = new BranchAndBound(whole, incumbent, pool);
  const rounds = new Rounds(branching, incumbent, pool);
  const searchInRounds = async (): Promise<void> => {
    while (rounds.canGoOn && !stopRule.ends(incumbent.best.objective, incumbent.bound, rounds.nextWork))
      await rounds.playOne();
    rounds.offerBestEnding();
  };
  const aimFor = (gap: number): void => {
    incumbent.gapTarget = { ...wanted, gap };
    rounds.reopen();
  };
  const { threads } = pool;
  try {
    if (terms <= TINY) await branchBriefly(branching, incumbent, pool);
    pool.inline = false;
    await searchInRounds();
    const goesOn = wanted.gap < incumbent.gapTarget.gap;
    const gap = gapBetween(incumbent.best.objective, incumbent.bound);
    const isNear =
      gap > OPTIMAL_GAP &&
      (terms <= TINY || gap <= CLOSABLE_GAP || incumbent.best.objective - incumbent.bound < 3 * wanted.step);
    const tries = goesOn || (!roughly && allowance.usual < Infinity);
    if (tries && incumbent.reachedGap && isNear) {
      branching.stopHighs(pool.stopped);
      aimFor(0);
      await branchBriefly(branching, incumbent, pool);
    }
    if (goesOn) {
      aimFor(wanted.gap);
      await searchInRounds();
    }
    branching.stopHighs(pool.stopped);
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    branching.notices.push('The search ran out of memory, and ended with the best plan and bound so far.');
  } finally {
    branching.stopHighs(false);
    pool.threads = threads;
    incumbent.gapTarget = wanted;
  }
  return { whole, notices: branching.notices };
}

async function branchBriefly(branching: BranchAndBound, incumbent: Incumbent, pool: Pool): Promise<void> {
  const end = pool.spent + WORK.briefBranching;
  while (!incumbent.reachedGap && !pool.stopped && pool.spent < end && !branching.isFinished && branching.looksClosable)
    await branching.applyRound(branching.tasks(1, WORK.briefBranchingTask));
}
