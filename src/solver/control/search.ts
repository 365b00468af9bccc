import { termsOf } from '../../problem/problem.js';
import type { FixedProblem } from '../../problem/terms.js';
import { objectiveStep } from '../gap.js';
import { mustHurry, pruned } from '../plans/greedy.js';
import { fixEssential } from '../reduce/forced.js';
import { excerpt, expand, fixUnits, type Subproblem } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { diversePlans, type PlanSource, type PortfolioRequest } from './diverse-plans.js';
import { findBest } from './find-best.js';
import { Incumbent } from './incumbent.js';
import type { Allowance } from './stop-rule.js';
import { topPlans, type TopRequest } from './top-plans.js';

/** A search for a best plan with its bound, and then for other plans. Plans are over all units, fixed or not. */
export interface Search {
  /** Infinity without a plan. */
  readonly objective: number;
  /** Infinity if there can be none. */
  readonly bound: number;
  readonly plan: Uint8Array;
  readonly notices: readonly string[];
  readonly reachedGap: boolean;
  /** Takes a plan to start from, as far as the fixed units allow. */
  offer(plan: Uint8Array): void;
  /** Until the gap is proven or the allowance is spent. Unless `roughly`, it may then branch briefly, to try for the optimum. */
  findBest(allowance: Allowance, onBounded?: () => void, roughly?: boolean): Promise<void>;
  /** Each list starts with the best plan, which may have improved. */
  diversePlans(request: PortfolioRequest): Promise<Uint8Array[]>;
  topPlans(request: TopRequest): Promise<{ plans: Uint8Array[]; proven: boolean }>;
}

/** The search on a problem that its rows state in full. */
export class RowSearch implements Search {
  notices: readonly string[] = [];
  private readonly free: Subproblem;
  private readonly incumbent: Incumbent;
  private whole: Core | undefined;

  constructor(
    { problem, fixed }: FixedProblem,
    gap: number,
    private readonly pool: Pool,
    onChange?: () => void,
  ) {
    const decided = fixed.slice();
    fixEssential(problem, decided);
    this.free = share(fixUnits(problem, decided));
    this.incumbent = new Incumbent(this.free.problem, { gap, step: objectiveStep(this.free.problem) }, 1, onChange);
  }

  get plan(): Uint8Array {
    return expand(this.free, this.incumbent.best.plan);
  }

  get objective(): number {
    return this.incumbent.best.objective;
  }

  get bound(): number {
    return this.incumbent.bound;
  }

  get reachedGap(): boolean {
    return this.incumbent.reachedGap;
  }

  offer(plan: Uint8Array): void {
    this.incumbent.offer(excerpt(this.free, plan));
  }

  async findBest(allowance: Allowance, onBounded = (): void => undefined, roughly = false): Promise<void> {
    const { incumbent, pool } = this;
    ({ whole: this.whole, notices: this.notices } = await findBest(incumbent, pool, { allowance, roughly }, onBounded));
    if (this.objective < Infinity && !mustHurry(incumbent.problem, pool))
      incumbent.best = pruned(incumbent.problem, incumbent.best, this.whole.prices);
  }

  async diversePlans(request: PortfolioRequest): Promise<Uint8Array[]> {
    if (!this.whole || this.objective === Infinity) return [];
    if (this.pool.stopped) return [this.plan];
    const { whole, incumbent, pool } = this;
    const source: PlanSource = {
      terms: termsOf(whole.problem),
      get best() {
        return incumbent.best;
      },
      offer: (plan) => incumbent.offer(plan),
      push: (task, work) => pool.run('alternatives', { ...task, whole }, work),
      swap: (task, work) => pool.run('near', { ...task, whole }, work),
    };
    const found = await diversePlans(source, pool, request);
    return found.map(({ plan }) => expand(this.free, plan));
  }

  async topPlans(request: TopRequest): Promise<{ plans: Uint8Array[]; proven: boolean }> {
    if (!this.whole) return { plans: [], proven: false };
    const { plans, proven } = await topPlans(this.whole, this.incumbent, this.pool, request);
    return { plans: plans.map(({ plan }) => expand(this.free, plan)), proven };
  }
}
