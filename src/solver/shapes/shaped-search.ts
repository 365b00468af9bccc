import { ceilingOf, objectiveOf, termsOf } from '../../problem/problem.js';
import { needsPatches, type Shape } from '../../problem/shape.js';
import { exclusionOf, withTerms, type FixedProblem } from '../../problem/terms.js';
import { WORK } from '../budgets.js';
import { diversePlans, type PlanSource, type PortfolioRequest } from '../control/diverse-plans.js';
import { BestSoFar } from '../control/incumbent.js';
import { RowSearch, type Search } from '../control/search.js';
import { allowanceLeft, StopRule, type Allowance } from '../control/stop-rule.js';
import { topByExclusion, type TopRequest } from '../control/top-plans.js';
import { Effort } from '../effort.js';
import { objectiveStep } from '../gap.js';
import { mendingCosts } from '../reduce/repair.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { hasShape, layoutOf, withoutStatedRows, type Layout } from './layout.js';
import { shaped } from './plans/join.js';
import { prunedShaped } from './plans/prune.js';
import { withoutFixed } from './plans/pushes.js';
import { ShapeRounds } from './rounds.js';

/** The search on a problem whose plans must have a shape. It starts with the plain search, which knows only the rows. */
export class ShapedSearch implements Search {
  readonly notices: string[] = [];
  /** Undefined if there is no plan. */
  private readonly layout: Layout | undefined;
  private readonly incumbent: BestSoFar;
  private readonly costs: Float64Array;
  private rounds: ShapeRounds | undefined;

  constructor(
    private readonly own: FixedProblem,
    private readonly shape: Shape,
    private readonly gap: number,
    private readonly pool: Pool,
    onChange?: () => void,
  ) {
    const { problem } = own;
    const layout = (this.layout = share(layoutOf(own, shape)));
    this.costs = mendingCosts(problem);
    const judge = {
      objectiveOf: (plan: Uint8Array) => (layout && hasShape(layout, plan) ? objectiveOf(problem, plan) : Infinity),
      ceiling: () => ceilingOf(problem),
    };
    const none = { plan: new Uint8Array(problem.size), objective: Infinity };
    this.incumbent = new BestSoFar(judge, none, { gap, step: objectiveStep(problem) }, 1, onChange);
  }

  get plan(): Uint8Array {
    return this.incumbent.best.plan;
  }

  get objective(): number {
    return this.incumbent.best.objective;
  }

  get bound(): number {
    return this.layout ? this.incumbent.bound : Infinity;
  }

  get reachedGap(): boolean {
    return !this.layout || this.incumbent.reachedGap;
  }

  offer(plan: Uint8Array): void {
    const { layout } = this;
    if (layout) this.incumbent.offer(shaped(layout, plan, this.costs).slice(0, layout.planSize));
  }

  async findBest(allowance: Allowance, onBounded?: () => void): Promise<void> {
    const { own, shape, layout, incumbent, pool } = this;
    if (!layout) return;
    const started = pool.spent;
    for (const value of [0, 1]) this.offer(this.plan.map(() => value));
    const left = (): Allowance => allowanceLeft(allowance, pool.spent - started, Infinity);
    const plain = await this.searchRows(
      this.withoutShape(layout),
      { usual: WORK.beforeShape(termsOf(own.problem)) },
      onBounded,
    );
    const rounds = (this.rounds = new ShapeRounds(layout, incumbent, pool, plain));
    const stopRule = new StopRule(pool, left());
    while (rounds.canGoOn && !stopRule.ends(this.objective, this.bound, rounds.nextWork)) {
      // Where rows state the whole shape, the plain search has more ways to close a narrow gap.
      const rows = !needsPatches(shape) && rounds.cutsToHandOver;
      if (rows) {
        await this.searchRows(withTerms(own, [{ rows }]), left());
        break;
      }
      await rounds.playOne();
    }
    if (this.objective === Infinity) return;
    const columns = shaped(layout, this.plan, this.costs);
    const lean = incumbent.offer(prunedShaped(layout, columns, new Effort(WORK.shapedPruning, pool.stopFlag)).plan);
    if (lean.objective <= this.objective) incumbent.best = lean;
  }

  async diversePlans(request: PortfolioRequest): Promise<Uint8Array[]> {
    const { rounds, incumbent, pool } = this;
    if (!rounds || this.objective === Infinity) return [];
    if (pool.stopped) return [this.plan];
    const guide = await rounds.guide();
    const { layout } = guide;
    const withFixed = (plan: Uint8Array): Uint8Array =>
      plan.map((value, unit) => value | Number(layout.fixed[unit] === 1));
    let best = withoutFixed(layout, incumbent.best);
    const source: PlanSource = {
      terms: termsOf(layout.problem),
      get best() {
        return best;
      },
      offer(plan) {
        if (incumbent.offer(withFixed(plan)) === incumbent.best) best = withoutFixed(layout, incumbent.best);
      },
      push: (task, work) => pool.run('shapedAlternatives', { ...task, guide }, work),
      swap: (task, work) => pool.run('nearShaped', { ...task, guide }, work),
    };
    return (await diversePlans(source, pool, request)).map(({ plan }) => withFixed(plan));
  }

  topPlans(request: TopRequest): Promise<{ plans: Uint8Array[]; proven: boolean }> {
    const { own, shape, pool } = this;
    const without = (plans: readonly Uint8Array[]): Search =>
      new ShapedSearch(withTerms(own, [{ rows: plans.map(exclusionOf) }]), shape, request.gap, pool);
    return topByExclusion(this, this.reachedGap && this.gap <= request.gap, without, pool, request);
  }

  /** A corridor's needs hold for the whole plan too. */
  private withoutShape({ fixed, planSize }: Layout): FixedProblem {
    const { own, shape } = this;
    const rows = shape.corridors?.flatMap(({ needs }) => needs);
    return withTerms({ problem: withoutStatedRows(own.problem, shape), fixed: fixed.slice(0, planSize) }, [{ rows }]);
  }

  /** The plain search, on rows that lose no plan. Gives the plan that it found, which may lack the shape. */
  private async searchRows(problem: FixedProblem, allowance: Allowance, onBounded?: () => void): Promise<Uint8Array> {
    const { incumbent } = this;
    const search: RowSearch = new RowSearch(problem, this.gap, this.pool, () => {
      if (search.objective < this.objective) incumbent.offer(search.plan);
      incumbent.raise(search.bound);
    });
    search.offer(this.plan);
    await search.findBest(allowance, onBounded);
    this.notices.push(...search.notices);
    this.offer(search.plan);
    incumbent.raise(search.bound);
    return search.plan;
  }
}
