import { deal } from '../../base/arrays.js';
import { byRowOf, termsOf } from '../../problem/problem.js';
import type { Row } from '../../problem/terms.js';
import { TASK_GROWTH, WORK } from '../budgets.js';
import type { Outcome } from '../control/branch-and-bound.js';
import type { BestSoFar } from '../control/incumbent.js';
import { Population } from '../control/population.js';
import type { BranchHistory } from '../exact/branching.js';
import { ROOT, type OpenNode } from '../exact/tree.js';
import { gapBetween } from '../gap.js';
import { TASKS_PER_ROUND, type Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import type { CutPool } from './bound/branch-and-cut.js';
import { withImpliedNeeds } from './bound/implied-needs.js';
import { guideOf, type ShapeRoot } from './bound/root.js';
import type { Layout } from './layout.js';
import type { ShapeGuide } from './plans/anneal.js';

/** On a problem with no more terms than this, the first rounds are over before a worker could start. */
const TINY = 3000;
const INLINE_WORK = 1e8;
/** Branching starts when the last half of the root's work took less than this share off the gap. */
const LEVELLED_OFF = 0.2;
/** The needs that the best plan implies are renewed when it has improved by this many times its distance from the bound. */
const WORTH_RESTARTING = 1;
/** The simplex method slows with the square of the number of fractional columns. */
const MOST_FRACTIONAL = 1000;
/** The first is handed over to the plain search at once, and the second when the root has levelled off. */
const [NARROW_GAP, FAIRLY_NARROW_GAP] = [0.005, 0.03];
const MOST_OPEN_NODES = 300_000;
const NODES_PER_TASK = 300;
/** Of two ways to a bound, the one that trails gets a task in one round of this many. */
const TRAILING_TURN = 3;

interface Tree {
  open: OpenNode[];
  closedBound: number;
  cuts: CutPool;
  history?: BranchHistory;
}

/** Deals the tasks of each round to annealing, to the cuts at the root, and to branching. */
export class ShapeRounds {
  private readonly population: Population;
  private readonly terms: number;
  /** The layout that is bounded. It may have further needs, which hold for the plans that beat `neededFor`. */
  private bounded: Layout;
  private neededFor = Infinity;
  private root: ShapeRoot | undefined;
  /** The root's bound after each of its tasks, with its work so far. */
  private rises: { work: number; bound: number }[] = [];
  private tree: Tree | undefined;
  private count = 0;
  private dealt = 0;
  /** The work dealt when the best plan was found. */
  private gainedAt = 0;

  /** `plain` is a good plan without the shape, from which parts are borrowed. */
  constructor(
    private readonly layout: Layout,
    private readonly incumbent: BestSoFar,
    private readonly pool: Pool,
    private readonly plain: Uint8Array,
  ) {
    this.bounded = layout;
    this.population = new Population(incumbent);
    this.terms = termsOf(layout.problem);
  }

  get canGoOn(): boolean {
    return !this.incumbent.reachedGap && !this.pool.stopped && this.tree?.open.length !== 0;
  }

  /** The work of the next round. The first is always played. */
  get nextWork(): number {
    return this.count === 0 ? -Infinity : TASKS_PER_ROUND * this.taskWork;
  }

  /** Once the gap is narrow, or fairly narrow with little more to gain here: the root's cuts, on the layout's columns. */
  get cutsToHandOver(): Row[] | undefined {
    const { root, incumbent } = this;
    if (!root || this.terms <= TINY) return undefined;
    const limit = this.rootPace > LEVELLED_OFF ? NARROW_GAP : FAIRLY_NARROW_GAP;
    if (gapBetween(incumbent.best.objective, incumbent.bound) > limit) return undefined;
    const { starts, indices, values } = byRowOf(root.problem);
    return Array.from(root.problem.targets.subarray(root.firstCut), (target, at) => {
      const [start, end] = starts.subarray(root.firstCut + at);
      const units = indices.subarray(start, end).map((unit) => root.units[unit]);
      return { units, values: values.subarray(start, end), target };
    });
  }

  async guide(): Promise<ShapeGuide> {
    while (!this.root) (await this.raiseRoot(WORK.firstShapeTask(this.terms)))();
    return share(guideOf(this.layout, this.root));
  }

  async playOne(): Promise<void> {
    const { incumbent, pool, taskWork: work } = this;
    const before = incumbent.best;
    pool.inline = this.terms <= TINY && this.dealt < INLINE_WORK;
    this.renewNeeds();
    const guide = await this.guide();
    this.startTreeIfDue();
    const { rootTasks, treeTasks } = this.proofTasks();
    const branches = this.branch(treeTasks, work);
    const tasks = [
      ...(rootTasks > 0 ? [this.raiseRoot(rootTasks * work)] : []),
      ...branches,
      ...Array.from({ length: TASKS_PER_ROUND - rootTasks - branches.length }, () => this.evolve(guide, work)),
    ];
    for (const apply of await Promise.all(tasks)) apply();
    pool.inline = false;
    this.tree?.open.sort((a, b) => a.bound - b.bound || 0);
    incumbent.raise(this.treeBound);
    this.count++;
    this.dealt += TASKS_PER_ROUND * work;
    if (incumbent.best !== before) this.gainedAt = this.dealt;
  }

  private get taskWork(): number {
    return Math.min(WORK.firstShapeTask(this.terms) + TASK_GROWTH * this.dealt, WORK.largestShapeTask(this.terms));
  }

  private get treeBound(): number {
    return this.tree ? Math.min(this.tree.open[0]?.bound ?? Infinity, this.tree.closedBound) : -Infinity;
  }

  /** What the last half of the root's work gained, as a share of the gap that is left. */
  private get rootPace(): number {
    const { work, bound } = this.rises[this.rises.length - 1];
    if (work < WORK.shapeWarmUp(this.terms)) return Infinity;
    const earlier = this.rises.findLast((rise) => rise.work <= work / 2)?.bound ?? -Infinity;
    const { objective } = this.incumbent.best;
    return (bound - earlier) / (objective < Infinity ? objective - bound : 0.1 * Math.abs(bound)) || 0;
  }

  /** Starts the proofs afresh if the best plan has improved so much that it implies far greater needs. */
  private renewNeeds(): void {
    const { best, bound } = this.incumbent;
    if (this.count === 0 || !(this.neededFor - best.objective > WORTH_RESTARTING * (best.objective - bound))) return;
    this.neededFor = best.objective;
    const bounded = withImpliedNeeds(this.layout, best.objective);
    if (bounded) [this.bounded, this.root, this.tree, this.rises] = [share(bounded), undefined, undefined, []];
  }

  private startTreeIfDue(): void {
    const { root } = this;
    if (!root || this.tree || (this.terms > TINY && this.rootPace > LEVELLED_OFF)) return;
    if (root.dual.shares.filter((own) => own > 0.01 && own < 0.99).length > MOST_FRACTIONAL) return;
    const { problem, units, base, firstCut, dual } = root;
    this.tree = {
      open: [ROOT],
      closedBound: Infinity,
      cuts: { problem, units, base, firstCut, prices: dual.meanPrices },
    };
  }

  /** The way to a bound that is ahead gets the tasks. It gets one more while better plans have become rare. */
  private proofTasks(): { rootTasks: number; treeTasks: number } {
    const { tree, root } = this;
    const isSettled = this.dealt > 3 * this.gainedAt && this.incumbent.best.objective < Infinity;
    if (!root || !tree || tree.open.length > MOST_OPEN_NODES) return { rootTasks: 2, treeTasks: 0 };
    const trailing = Number(this.count % TRAILING_TURN === 0);
    if (this.treeBound >= root.bound || this.terms <= TINY) return { rootTasks: 0, treeTasks: isSettled ? 3 : 2 };
    const isFarBehind =
      tree.history && root.bound - this.treeBound > 0.5 * (this.incumbent.best.objective - root.bound);
    return isFarBehind ? { rootTasks: 2 - trailing, treeTasks: trailing } : { rootTasks: trailing, treeTasks: 2 };
  }

  private async raiseRoot(work: number): Promise<Outcome> {
    const root = await this.pool.run('shapeRoot', { layout: this.bounded, from: this.root }, work);
    return () => {
      this.root = share(root);
      this.rises.push({ work: (this.rises.at(-1)?.work ?? 0) + work, bound: root.bound });
      this.incumbent.raise(root.bound);
    };
  }

  private branch(taskCount: number, work: number): Promise<Outcome>[] {
    const { tree, bounded: layout, incumbent } = this;
    if (!tree || taskCount === 0) return [];
    // A tiny tree is soon searched in full, which proves the optimum and not just the gap.
    const gapTarget = this.terms <= TINY ? { ...incumbent.gapTarget, gap: 0 } : incumbent.gapTarget;
    const task = { layout, pool: tree.cuts, history: tree.history, gapTarget, objective: incumbent.best.objective };
    return deal(tree.open.splice(0, NODES_PER_TASK * taskCount), taskCount).map(async (nodes, at) => {
      const result = await this.pool.run('shapeTree', { ...task, nodes }, work);
      return () => {
        for (const { plan } of result.found) incumbent.offer(plan);
        tree.open = tree.open.concat(result.open);
        tree.closedBound = Math.min(tree.closedBound, result.closedBound);
        if (at === 0) [tree.cuts, tree.history] = [result.pool, result.history];
      };
    });
  }

  private evolve(guide: ShapeGuide, work: number): Promise<Outcome> {
    return this.population.evolve((start, others) =>
      this.pool.run('evolveShaped', { guide, start, others: [...others.map(({ plan }) => plan), this.plain] }, work),
    );
  }
}
