import { termsOf } from '../../problem/problem.js';
import { hasWeakLinks, KEPT_LINKS } from '../bound/weak-links.js';
import type { BranchHistory } from '../exact/branching.js';
import type { HighsReport } from '../exact/highs.js';
import { ROOT, type OpenNode } from '../exact/tree.js';
import { TrialCutoff, type OpenGap } from '../exact/trial-cutoff.js';
import { fingerprint } from '../plans/best-plans.js';
import { withCuts } from '../reduce/cuts.js';
import { excerpt, expand } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import { HighsThread, MOST_TERMS_FOR_HIGHS } from '../threads/highs-thread.js';
import { hasRoomForWorker } from '../threads/memory.js';
import { TASKS_PER_ROUND, type Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { deal, indicesWhere } from '../../base/arrays.js';
import { WORK } from '../budgets.js';
import type { Incumbent } from './incumbent.js';

/** Applies a task's result. Results are applied in a fixed order, once the whole round is in. */
export type Outcome = () => void;

/** HiGHS starts afresh only on a core that has shrunk to this share. */
const RESTART_SHARE = 0.5;

/** Another bound's problem is taken over when it has shrunk to this share of the core. */
const ADOPTED_SHARE = 0.6;

const MOST_OPEN_NODES = 300_000;
/** The most open nodes that one task is given. */
const NODES_PER_TASK = 500;
/** A core is small enough to close quickly if its undecided units have no more terms than this. */
const MOST_UNDECIDED_TERMS = 10_000;
/** Even then, tightening a core with more terms than this in all takes too long. */
const MOST_CLOSABLE_TERMS = 1e6;
/** Within this gap, branching finds better plans as readily as the search does. */
export const NARROW_GAP = 5e-4;

/** Passes are within reach of the gap once they have left no more than this share of the core's. */
const SHARE_IN_REACH = 0.5;

/** How a core's nodes are best solved. `thinned` is the simplex method without the weak links, which only passes can do. */
type Method = 'simplex' | 'thinned' | 'cuts';

function methodFor({ problem, shares }: Core): Method {
  const fractional = shares.reduce((count, share) => count + Number(share > 0 && share < 1), 0);
  const suitsSimplex = (links: number): boolean => links <= 300 || (links <= 2000 && fractional <= 120);
  if (suitsSimplex(problem.arcs.heads.length / 2)) return 'simplex';
  return suitsSimplex(KEPT_LINKS * problem.size) && hasWeakLinks(problem) ? 'thinned' : 'cuts';
}

/** Raises the bound: tightens the core whenever the gap has narrowed, and in between branches on it. */
export class BranchAndBound {
  readonly notices: string[] = [];
  private open: OpenNode[] = [ROOT];
  private closedBound = Infinity;
  private history: BranchHistory | undefined;
  /** The best objective when the core was last tightened, and whether that was cut short while it still gained. */
  private tightenedAt: number | undefined;
  private worthTightening = true;
  private highs: HighsThread | undefined;
  /** The core that HiGHS was last given. */
  private highsCore: Core | undefined;
  private lastBound = -Infinity;
  private branched = false;
  /** Rounds to sit out. */
  private rest = 0;
  private method: Method;
  private trial: TrialCutoff | undefined;

  core: Core;
  /** What branching and HiGHS have proven by themselves. */
  bound: number;
  /** Whether its last branching closed a good part of the gap that was left to it. */
  isClosingIn = false;

  constructor(
    readonly whole: Core,
    private readonly incumbent: Incumbent,
    private readonly pool: Pool,
  ) {
    this.core = whole;
    this.method = methodFor(whole);
    this.bound = whole.bound;
    pool.onStop = () => this.highs?.end();
  }

  /** Whether the core is small, or most of its units could be fixed. */
  get looksClosable(): boolean {
    const { problem, flipCosts } = this.core;
    const gap = this.incumbent.bestPlans.toBeat - this.core.bound;
    const undecided = flipCosts.reduce((count, cost) => count + Number(Math.abs(cost) < gap), 0);
    return (
      (termsOf(problem) * undecided) / (problem.size || 1) <= MOST_UNDECIDED_TERMS &&
      termsOf(problem) <= MOST_CLOSABLE_TERMS
    );
  }

  /** Whether nothing is left to branch on. Only rounding can then keep the bound from the gap. */
  get isFinished(): boolean {
    return this.open.length === 0 && !this.wantsTightening;
  }

  get hasHighs(): boolean {
    return this.highs !== undefined;
  }

  get wantsTightening(): boolean {
    if (this.tightenedAt === undefined || this.worthTightening) return true;
    return this.incumbent.bestPlans.toBeat - this.core.bound < 0.6 * (this.tightenedAt - this.core.bound);
  }

  /** Tightens a small core at once, where a round with that as its only proving task would waste the other threads. */
  async tightenIfQuick(work: number): Promise<void> {
    if (this.wantsTightening && WORK.tightening(termsOf(this.core.problem)) < work)
      await this.applyRound([this.tighten(work)]);
  }

  /** Whether passes against trial cutoffs have closed most of the gap that the core left. */
  get isInReach(): boolean {
    const { cutoff } = this.incumbent;
    return this.trial !== undefined && cutoff - this.bound < SHARE_IN_REACH * (cutoff - this.core.bound);
  }

  /**
   * Whether passes pay even on a wide gap: only they can use the simplex method here, and every row is hard, so that local
   * cuts have a hold.
   */
  get needsPasses(): boolean {
    return this.method === 'thinned' && this.core.problem.penalties.every((penalty) => penalty === Infinity);
  }

  /**
   * Branches against trial cutoffs from now on, if the core suits the simplex method. A pass starts as one node, so it is
   * run here until there are enough to share out. Passes with less than a round's work end here too.
   */
  async runShortPasses(work: number): Promise<void> {
    const { incumbent, pool } = this;
    if (this.wantsTightening || this.method === 'cuts' || incumbent.reachedGap || incumbent.cutoff === Infinity) return;
    const trial = (this.trial ??= new TrialCutoff(this.openGap));
    const roundWork = TASKS_PER_ROUND * work;
    const end = pool.spent + roundWork;
    const isShort = (): boolean =>
      this.open.length < 2 * TASKS_PER_ROUND || (trial.workLeft > 0 && trial.workLeft < roundWork);
    const canGoOn = (): boolean =>
      this.open.length > 0 && !this.wantsTightening && !incumbent.reachedGap && !pool.stopped;
    while (canGoOn() && isShort() && pool.spent < end) await this.applyRound(this.tasks(TASKS_PER_ROUND, work / 8));
  }

  /** Takes over a problem in which another bound has fixed many more units. */
  adopt(smaller: Omit<Core, 'bound' | 'flipCosts'>): void {
    const { problem, units, base, firstCut, outsideBound, prices, shares } = smaller;
    if (problem.size >= ADOPTED_SHARE * this.core.problem.size) return;
    const flipCosts = new Float64Array(problem.size);
    this.moveTo({ problem, units, base, firstCut, outsideBound, prices, shares, flipCosts, bound: this.whole.bound });
    this.worthTightening = this.isClosingIn = true;
  }

  /** Starts the branching afresh, as a narrower gap needs. */
  reopen(): void {
    this.worthTightening = true;
  }

  /** How many of a round's tasks to spend on the proof: most while it is closing in, and hardly any while it stands still. */
  tasksDeserved(): number {
    const { cutoff, bound } = this.incumbent;
    const left = cutoff - bound;
    const gain = bound - this.lastBound;
    const branched = this.branched;
    this.lastBound = bound;
    this.branched = false;
    if (
      !this.wantsTightening &&
      (left < NARROW_GAP * Math.abs(cutoff) || this.isInReach) &&
      this.pool.spent > WORK.beforeFullBranching
    )
      return TASKS_PER_ROUND - 1;
    if (this.wantsTightening || !branched) return this.wantsTightening || this.rest-- <= 0 ? 1 : 0;
    if (gain > 0.1 * left) return TASKS_PER_ROUND - 1;
    if (gain > 0.01 * left || this.pool.spent > WORK.longRun) return 2;
    this.rest = 2;
    return 0;
  }

  /** Up to `taskCount` tasks. */
  tasks(taskCount: number, work: number): Promise<Outcome>[] {
    if (taskCount === 0) return [];
    if (this.wantsTightening) return [this.tighten(work)];
    // When too many nodes wait, those nearest to closing go first, which makes room.
    const first = this.open.length > MOST_OPEN_NODES ? -NODES_PER_TASK * taskCount : 0;
    const nodes = this.open.sort((a, b) => a.bound - b.bound || 0).splice(first, NODES_PER_TASK * taskCount);
    return deal(nodes, taskCount).map((own) => this.branch(own, work));
  }

  /** Applies a round's outcomes in order. After that, the open nodes and the discarded ones cover every plan again. */
  async applyRound(tasks: Promise<Outcome>[]): Promise<void> {
    const [before, { history }] = [this.bound, this];
    for (const apply of await Promise.all(tasks)) apply();
    const inside = this.open.reduce((least, { bound }) => Math.min(least, bound), this.closedBound);
    this.raise(Math.min(Math.max(inside, this.core.bound), this.core.outsideBound));
    this.steerTrial();
    if (this.history && this.history !== history)
      this.isClosingIn = this.bound - before > 0.15 * (this.incumbent.cutoff - this.bound);
  }

  startHighs(runAhead: boolean): void {
    const { core, incumbent } = this;
    if (
      (this.highsCore && core.problem.size >= RESTART_SHARE * this.highsCore.problem.size) ||
      this.wantsTightening ||
      termsOf(core.problem) > MOST_TERMS_FOR_HIGHS ||
      core.problem.size === 0
    )
      return;
    this.stopHighs(false);
    this.highsCore = core;
    if (!hasRoomForWorker()) return this.giveUpHighs('memory ran out');
    const { plan, objective } = incumbent.best;
    const job = {
      // HiGHS makes cuts of its own, and ours only slow it down.
      problem: withCuts(
        core.problem,
        indicesWhere(core.firstCut, () => true),
        [],
      ),
      start: objective < Infinity ? excerpt(core, plan) : undefined,
      objective: objective < Infinity ? objective : core.bound,
      gap: incumbent.gapTarget.gap,
    };
    this.highs = new HighsThread(job, runAhead);
  }

  async advanceHighs(work: number): Promise<void> {
    const { highs } = this;
    if (!highs) return;
    this.take(await highs.advance(work));
    if (highs.failure) this.giveUpHighs(highs.failure);
    if (highs.drained || highs.failure) this.stopHighs(true);
  }

  /** What HiGHS has found by running ahead depends on the machine, so it is only taken when the clock ends the run anyway. */
  stopHighs(takeRest: boolean): void {
    const rest = this.highs?.stop() ?? [];
    if (takeRest) this.take(rest);
    this.highs = undefined;
  }

  private get openGap(): OpenGap {
    return { bound: this.bound, cutoff: this.incumbent.cutoff, step: this.incumbent.gapTarget.step };
  }

  private moveTo(core: Core): void {
    this.core = core;
    this.history = undefined;
    this.method = methodFor(core);
    if (this.method === 'cuts') this.trial = undefined;
    this.trial?.forgetPass();
    this.startAtRoot();
  }

  private startAtRoot(): void {
    this.open = [{ ...ROOT, bound: this.core.bound }];
    this.closedBound = Infinity;
  }

  /** Starts the next pass when one has ended short of the gap, or has aimed too high. */
  private steerTrial(): void {
    const { trial, openGap } = this;
    if (!trial) return;
    const hasEnded = this.open.length === 0;
    if (hasEnded ? trial.value >= openGap.cutoff : !trial.lowerIfStuck(openGap)) return;
    if (hasEnded) trial.raise(openGap);
    this.startAtRoot();
  }

  private raise(bound: number): void {
    if (bound > this.bound) this.bound = bound;
    this.incumbent.raise(bound);
  }

  private giveUpHighs(reason: string): void {
    const notice = `HiGHS was given up because ${reason}. The search went on without it.`;
    if (!this.notices.includes(notice)) this.notices.push(notice);
  }

  private take(reports: readonly HighsReport[]): void {
    const { incumbent, highsCore: core = this.core } = this;
    for (const { plan, bound } of reports) {
      if (plan) incumbent.offer(expand(core, plan));
      // A bound above a plan in hand shows that HiGHS's tolerances have misled it.
      const { objective } = incumbent.best;
      if (bound <= objective + 1e-7 * Math.abs(objective)) this.raise(Math.min(bound, core.outsideBound));
    }
  }

  private async tighten(work: number): Promise<Outcome> {
    const { best, gapTarget, bestPlans } = this.incumbent;
    const keepBelow = bestPlans.places > 1 ? bestPlans.toBeat : undefined;
    const { core, found, settled } = await this.pool.run(
      'tighten',
      { core: this.core, best, gapTarget, keepBelow },
      work,
    );
    return () => {
      this.incumbent.offer(found.plan);
      this.moveTo(share(core));
      this.tightenedAt = keepBelow ?? found.objective;
      this.worthTightening = !settled;
    };
  }

  private async branch(nodes: OpenNode[], work: number): Promise<Outcome> {
    const { core, incumbent, history, trial } = this;
    const { places } = incumbent.bestPlans;
    // A ranked plan keeps its print only if it lies inside the core, where the tree could find it again.
    const ranked = incumbent.bestPlans.candidates.map(({ plan, objective }) => {
      const inside = places > 1 && Buffer.compare(expand(core, excerpt(core, plan)), plan) === 0;
      return { objective, print: inside ? fingerprint(excerpt(core, plan)) : NaN };
    });
    const task = {
      problem: core.problem,
      prices: core.prices,
      gapTarget: incumbent.gapTarget,
      places,
      ranked,
      nodes,
      history,
      aim: 'proof' as const,
      method: trial || this.method === 'simplex' ? ('simplex' as const) : ('cuts' as const),
      pass: trial && { cutoff: trial.value, firstCut: core.firstCut, flipCosts: core.flipCosts },
    };
    const result = await this.pool.run('tree', task, work);
    return () => {
      for (const { plan } of result.found) incumbent.offer(expand(core, plan));
      this.open = this.open.concat(result.open);
      this.closedBound = Math.min(this.closedBound, result.closedBound);
      this.history = result.history;
      this.branched = true;
      trial?.count(result.work);
    };
  }
}
