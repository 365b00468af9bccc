import { termsOf } from '../../problem/problem.js';
import { TASK_GROWTH, WORK } from '../budgets.js';
import { DEFAULT_GAP, gapBetween } from '../gap.js';
import { pruned } from '../plans/greedy.js';
import { better, type Candidate } from '../plans/plan-state.js';
import { TASKS_PER_ROUND, type Pool } from '../threads/pool.js';
import type { BranchAndBound } from './branch-and-bound.js';
import type { Incumbent } from './incumbent.js';
import { LocalSearch } from './local-search.js';
import { TreeBound, unpaidBoundary } from './tree-bound.js';

/** The tree bound is tried at once beyond the first of these gaps, and in a long run beyond the second. */
const TREE_GAP = 0.005;
const LATE_TREE_GAP = 3e-4;
/** The unpaid boundary is a generous estimate. It must be this many times those gaps. */
const UNPAID_FACTOR = 6;
/** The tree bound keeps half of each round while its pace is above these: in a short run, and in a long one. */
const BRISK_PACE = 0.16;
const SLOW_PACE = 0.01;
/** Of two ways to a bound, the one that trails gets a task in one round of this many. */
const TRAILING_TURN = 4;
/** HiGHS takes a thread, so it waits this many times as long while our own branching is closing the gap. */
const HIGHS_DELAY = 4;

/**
 * Deals the tasks of each round to the local search, to plain branching and to the tree bound. Nothing here depends on how
 * long the run may last, so a longer run repeats a shorter one and then goes on.
 */
export class Rounds {
  private readonly localSearch: LocalSearch;
  private treeBound: TreeBound | undefined;
  private unpaid: number | undefined;
  private readonly terms: number;
  private readonly threads: number;
  private readonly spentBefore: number;
  private count = 0;
  /** The work that all tasks so far were given. Some take more, which should not make the next ones larger. */
  private dealt = 0;
  /** The best plan that a shorter run would have ended with, and the last that was pruned to find out. */
  private bestEnding: Candidate | undefined;
  private lastPruned: Candidate | undefined;

  constructor(
    private readonly branching: BranchAndBound,
    private readonly incumbent: Incumbent,
    private readonly pool: Pool,
  ) {
    this.localSearch = new LocalSearch(branching.whole, incumbent, pool);
    this.terms = termsOf(incumbent.problem);
    this.threads = pool.threads;
    this.spentBefore = pool.spent;
  }

  get canGoOn(): boolean {
    return !this.incumbent.reachedGap && !this.branching.isFinished && !this.treeBound?.isClosed && !this.pool.stopped;
  }

  /** The work of the next round. The first is small, and is always played. */
  get nextWork(): number {
    return this.count === 0 ? -Infinity : TASKS_PER_ROUND * this.taskWork;
  }

  private get taskWork(): number {
    const { terms } = this;
    if (this.count === 0) return WORK.firstSearch(terms);
    return Math.min(WORK.firstTask(terms) + TASK_GROWTH * this.dealt, WORK.largestTask(terms));
  }

  /** Starts the proofs afresh, as a narrower gap needs. */
  reopen(): void {
    this.branching.reopen();
    if (this.treeBound?.isBranching) this.treeBound.reopen();
  }

  async playOne(): Promise<void> {
    const { incumbent } = this;
    // Before the first round, only a run for a narrow gap can be going on from where a default run ends.
    if (this.count > 0 || incumbent.gapTarget.gap < DEFAULT_GAP) this.keepEnding();
    await this.dealTasks();
  }

  /** Call it when the rounds end, so that the run does no worse than a shorter one. */
  offerBestEnding(): void {
    const { incumbent, bestEnding } = this;
    if (bestEnding && bestEnding.objective < incumbent.best.objective) incumbent.offer(bestEnding.plan);
  }

  private async dealTasks(): Promise<void> {
    const { branching, localSearch, pool, threads, taskWork: work } = this;
    this.dealt += TASKS_PER_ROUND * work;
    // A plan alone often reaches the gap, and the better the plan, the more units can be fixed.
    if (this.count++ === 0) return branching.applyRound(localSearch.tasks(2, work, branching.core));
    await branching.tightenIfQuick(branching.needsPasses ? TASKS_PER_ROUND * work : work);
    if (this.canGoOn && this.wantsPasses) await branching.runShortPasses(work);
    if (!this.canGoOn) return;
    if (!this.treeBound && this.wantsTreeBound) this.treeBound = new TreeBound(branching.whole, this.incumbent, pool);
    const { treeBound } = this;
    const { trees, plain, treesLead } = this.proofTasks();
    if (treesLead) branching.stopHighs(false);
    else if (this.spent >= (branching.isInReach ? HIGHS_DELAY : 1) * WORK.beforeHighs)
      branching.startHighs(threads > 1);
    pool.threads = Math.max(1, threads - Number(branching.hasHighs));
    const treeTasks = treeBound?.tasks(trees, work) ?? [];
    const plainTasks = branching.tasks(plain, work);
    const searches = TASKS_PER_ROUND - trees - plainTasks.length;
    await branching.applyRound([
      ...treeTasks,
      ...plainTasks,
      ...localSearch.tasks(searches, work, branching.core, treeBound?.shares),
    ]);
    treeBound?.conclude();
    if (treeBound && treeBound.bound > branching.bound) branching.adopt(treeBound.core);
    if (this.canGoOn) await branching.advanceHighs(TASKS_PER_ROUND * work);
    pool.threads = threads;
  }

  /** A run that ended here would prune its plan. The result is kept aside, so that the search goes on as it would have. */
  private keepEnding(): void {
    const { best, problem } = this.incumbent;
    if (best === this.lastPruned || best.objective === Infinity) return;
    this.lastPruned = best;
    this.bestEnding = better(pruned(problem, best, this.branching.whole.prices), this.bestEnding ?? best);
  }

  private get spent(): number {
    return this.pool.spent - this.spentBefore;
  }

  /** Passes find no plan but the best, so they wait until the plan in hand is close, unless plain branching would crawl. */
  private get wantsPasses(): boolean {
    const { gapTarget, best, bound } = this.incumbent;
    return (
      this.branching.needsPasses || (gapTarget.gap < DEFAULT_GAP && gapBetween(best.objective, bound) <= DEFAULT_GAP)
    );
  }

  private get wantsTreeBound(): boolean {
    const { best, bound } = this.incumbent;
    const least = (this.spent < WORK.longRun ? TREE_GAP : LATE_TREE_GAP) * Math.abs(best.objective);
    if (!(best.objective - bound > least)) return false;
    this.unpaid ??= unpaidBoundary(this.branching.whole);
    return this.unpaid > UNPAID_FACTOR * least;
  }

  /** The way to a bound that is ahead gets the tasks. The tree bound first needs some to show what it can do. */
  private proofTasks(): { trees: number; plain: number; treesLead: boolean } {
    const { treeBound, branching } = this;
    if (!treeBound || treeBound.isFinished) return { trees: 0, plain: branching.tasksDeserved(), treesLead: false };
    const trailing = Number(this.count % TRAILING_TURN === 0);
    const treesLead = treeBound.bound > branching.bound;
    if (!treesLead && (treeBound.isWarm || branching.isInReach || !this.wantsTreeBound))
      return { trees: trailing, plain: Math.min(branching.tasksDeserved(), TASKS_PER_ROUND - 1 - trailing), treesLead };
    const { objective } = this.incumbent.best;
    const isClose = objective - branching.bound < 2 * (objective - treeBound.bound) && treeBound.isWarm;
    if (branching.isClosingIn) return { trees: 1, plain: 2, treesLead };
    const plain = isClose ? trailing : 0;
    const isLong = this.spent > WORK.longRun;
    const trees =
      treeBound.isBranching && isLong
        ? TASKS_PER_ROUND - Math.max(plain, this.count % 2)
        : treeBound.pace > (isLong ? SLOW_PACE : BRISK_PACE)
          ? 2
          : 1;
    return { trees, plain, treesLead };
  }
}
