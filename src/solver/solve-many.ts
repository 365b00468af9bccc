import type { RuledProblem } from './rules/rule-evaluator.js';
import { searchFor } from './control/search-for.js';
import { Pool } from './threads/pool.js';

export interface Answer {
  readonly plan: Uint8Array;
  /** Infinity without a plan. */
  readonly objective: number;
  /** Whether the gap is proven, or that there is no plan. */
  readonly proven: boolean;
}

export interface ManySettings {
  readonly threads: number;
  readonly seed: number;
  readonly gap: number;
  /** For each problem. */
  readonly work: number;
}

/** Solves one problem within an amount of work, from a plan if one is given. */
export async function solveOne(
  problem: RuledProblem,
  { threads, seed, gap, work }: ManySettings,
  start?: Uint8Array,
): Promise<Answer> {
  const pool = new Pool(threads, seed);
  const search = searchFor(problem, gap, pool);
  if (start) search.offer(start);
  await search.findBest({ usual: work });
  return { plan: search.plan, objective: search.objective, proven: search.reachedGap };
}

/** Runs a job for each item, with one job to a thread. The results keep the order of the items. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  threads: number,
  job: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < items.length) {
      const at = next++;
      results[at] = await job(items[at]);
    }
  };
  await Promise.all(Array.from({ length: Math.min(threads, items.length) }, work));
  return results;
}
