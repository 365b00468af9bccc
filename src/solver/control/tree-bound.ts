import { deal } from '../../base/arrays.js';
import { termsOf } from '../../problem/problem.js';
import { FREE } from '../../problem/terms.js';
import { WORK } from '../budgets.js';
import { cutoffFor } from '../gap.js';
import { unitWeights } from '../plans/neighbourhoods.js';
import { patchesOf } from '../reduce/contract.js';
import { expand } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { branchingUnit, type TreeNode } from '../tree-bound/nodes.js';
import type { TreeRoot } from '../tree-bound/root.js';
import { sourceRows } from '../tree-bound/tree-rows.js';
import type { Outcome } from './branch-and-bound.js';
import type { Incumbent } from './incumbent.js';

/** Below this pace, the root has levelled off. */
const LEAST_PACE = 0.07;
/** Branching is tried when the gap is at most this many times the weight of the unit that it would start with. */
const MOST_GAP_IN_UNITS = 30;
/** The open nodes keep their duals up to this many bytes in all. Those with the highest bounds go without. */
const MOST_DUAL_BYTES = 150e6;
const MOST_OPEN_NODES = 20_000;
/** After a step to smaller blocks or to single units, the bound takes up to this many warm-ups to rise again. */
const WARM_UPS_PER_LEVEL = 3;

/**
 * About the boundary that the relaxation fails to pay for, which is what tree rows can win: that of a line across each of
 * its fractional patches. 0 if there are no hard targets to make the rows from.
 */
export function unpaidBoundary({ problem, shares }: Core): number {
  const { starts, heads, weights } = problem.arcs;
  const { count, groupOf } = patchesOf(
    problem,
    shares.map((share) => (share > 0 && share < 1 ? share : -1)),
  );
  const [sizes, inside] = [new Float64Array(count), new Float64Array(count)];
  groupOf.forEach((patch, unit) => {
    if (patch < 0) return;
    sizes[patch]++;
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++)
      if (groupOf[heads[arc]] === patch) inside[patch] += weights[arc];
  });
  const total = inside.reduce((sum, weight, patch) => sum + weight / (2 * Math.sqrt(sizes[patch])), 0);
  return total > 0 && sourceRows(problem).length > 0 ? total : 0;
}

/** Raises the bound by tree rows: on the whole problem until that levels off, and then by branching where that can help. */
export class TreeBound {
  bound: number;
  private root: TreeRoot | undefined;
  /** The bound after each round that it had tasks in, with its work so far. */
  private readonly history: { work: number; bound: number }[];
  private open: TreeNode[] | undefined;
  private closedBound = Infinity;
  private work = 0;
  private branchedAt = -Infinity;
  private refinedAt = -Infinity;

  constructor(
    private readonly whole: Core,
    private readonly incumbent: Incumbent,
    private readonly pool: Pool,
  ) {
    this.bound = whole.bound;
    this.history = [{ work: 0, bound: whole.bound }];
  }

  /** By unit of the whole problem: its share in the tighter relaxation. */
  get shares(): Float64Array {
    const { root } = this;
    if (!root) return this.whole.shares;
    const shares = Float64Array.from(root.base);
    root.units.forEach((unit, at) => (shares[unit] = root.dual.shares[at]));
    return shares;
  }

  /** The root, with its solution as a start for another method. */
  get core(): Omit<Core, 'bound' | 'flipCosts'> {
    const { root } = this;
    return root ? { ...root, prices: root.dual.meanPrices, shares: root.dual.shares.map(Math.round) } : this.whole;
  }

  get isBranching(): boolean {
    return this.open !== undefined;
  }

  /** Whether nothing is left to branch on. Only rounding can then keep the bound from the gap. */
  get isClosed(): boolean {
    return this.open?.length === 0;
  }

  get isFinished(): boolean {
    return this.open !== undefined && (this.open.length === 0 || this.open.length > MOST_OPEN_NODES);
  }

  /** Whether it has had the work to show what it can do. At first, its bound can be below the plain one. */
  get isWarm(): boolean {
    return this.work >= WORK.treeWarmUp(termsOf(this.whole.problem));
  }

  /** What the last stretch of its work gained, as a share of the gap that is left. Infinity while it is too early to tell. */
  get pace(): number {
    const { work, bound } = this.history[this.history.length - 1];
    const warmUp = WORK.treeWarmUp(termsOf(this.problem));
    if (!this.isWarm || work < this.branchedAt + warmUp || work < this.refinedAt + WARM_UPS_PER_LEVEL * warmUp)
      return Infinity;
    const earlier = this.history.findLast((step) => step.work <= 0.6 * work) ?? this.history[0];
    return (bound - earlier.bound) / (this.incumbent.best.objective - bound);
  }

  /** Spends `taskCount` tasks' work. The root is raised in one task of that size, since each step needs the last. */
  tasks(taskCount: number, work: number): Promise<Outcome>[] {
    if (taskCount === 0) return [];
    this.work += taskCount * work;
    if (!this.open) return [this.raiseRoot(taskCount * work)];
    const each = Math.ceil((1.5 * work) / WORK.treeNode(termsOf(this.problem)));
    const nodes = this.open.splice(0, each * taskCount);
    return deal(nodes, taskCount).map((own) => this.branch(own, work));
  }

  /** Call it when a round's outcomes are applied. Only then do the open nodes and the discarded ones cover every plan. */
  conclude(): void {
    const { root, open } = this;
    if (!root) return;
    if (open) this.sortNodes(open, root);
    const inside = open ? Math.min(open[0]?.bound ?? Infinity, this.closedBound) : root.bound;
    this.bound = Math.max(this.bound, Math.min(inside, root.outsideBound));
    this.incumbent.raise(this.bound);
    if (this.work > this.history[this.history.length - 1].work)
      this.history.push({ work: this.work, bound: this.bound });
    if (
      !open &&
      !root.coarse &&
      this.work >= WORK.treeRoot(termsOf(root.problem)) &&
      this.pace < LEAST_PACE &&
      this.branchingMayHelp(root)
    )
      this.reopen();
  }

  /** Starts the branching afresh, as a narrower gap needs. */
  reopen(): void {
    const { root } = this;
    this.open = root && [{ fixed: new Int8Array(root.problem.size).fill(FREE), bound: root.bound }];
    this.closedBound = Infinity;
    this.branchedAt = this.work;
  }

  private get problem(): Core['problem'] {
    return (this.root ?? this.whole).problem;
  }

  private branchingMayHelp({ problem, dual, bound }: TreeRoot): boolean {
    const weight = unitWeights(problem, dual.meanPrices)[branchingUnit(problem, dual)];
    return !(this.incumbent.cutoff - bound > MOST_GAP_IN_UNITS * weight);
  }

  private sortNodes(open: TreeNode[], { dual }: TreeRoot): void {
    open.sort((a, b) => a.bound - b.bound || 0);
    // Two children share their parent's dual.
    const kept = Math.floor(MOST_DUAL_BYTES / (1 + 4 * dual.shares.byteLength + 5 * dual.lengths.byteLength));
    for (let at = kept; at < open.length; at++) open[at] = { fixed: open[at].fixed, bound: open[at].bound };
  }

  private async raiseRoot(work: number): Promise<Outcome> {
    const { gapTarget, best } = this.incumbent;
    const cutoff = cutoffFor({ ...gapTarget, gap: 0 }, best.objective);
    const root = await this.pool.run('treeRoot', { from: this.root ?? this.whole, cutoff }, work);
    return () => {
      if (this.root && this.root.coarse?.level.side !== root.coarse?.level.side) this.refinedAt = this.work;
      this.root = share(root);
    };
  }

  private async branch(nodes: TreeNode[], work: number): Promise<Outcome> {
    const { root, incumbent } = this;
    if (!root) throw new Error('Branching needs the root.');
    const { problem, dual } = root;
    const task = { problem, dual, nodes, gapTarget: incumbent.gapTarget, objective: incumbent.best.objective };
    const { open, closedBound, found } = await this.pool.run('treeNodes', task, work);
    return () => {
      if (found) incumbent.offer(expand(root, found.plan));
      this.open?.push(...open);
      this.closedBound = Math.min(this.closedBound, closedBound);
    };
  }
}
