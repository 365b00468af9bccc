import { setImmediate } from 'node:timers/promises';
import { termsOf } from '../../problem/problem.js';
import type { Rule } from '../../problem/rule.js';
import { exclusionOf, isKeptBy, withTerms, type Row, type Terms } from '../../problem/terms.js';
import { cutoffFor } from '../gap.js';
import { fingerprint } from '../plans/best-plans.js';
import { better, type Candidate } from '../plans/plan-state.js';
import type { Pool } from '../threads/pool.js';
import { Random } from '../../base/random.js';
import { WORK } from '../budgets.js';
import type { PortfolioRequest } from '../control/diverse-plans.js';
import { admitted } from '../control/least-cost.js';
import { RuleEvaluator, type RuledProblem } from './rule-evaluator.js';
import { RowSearch, type Search } from '../control/search.js';
import { StallWatch } from '../control/stall.js';
import type { Allowance } from '../control/stop-rule.js';
import { ShapedSearch } from '../shapes/shaped-search.js';
import { topByExclusion, type TopRequest } from '../control/top-plans.js';

/** A line of stand-in problems ends after this many without a gain. */
const MOST_IDLE_STEPS = 3;
/** Beyond this size, the problems along the way are only solved to the gap. */
const MOST_TERMS_CLOSED = 3000;
/** How many stand-in problems may be asked for alternatives. */
const MOST_SOURCES = 6;

/**
 * The search on a problem with rules. Each round solves a relaxation, which gives a bound, and cuts its plan off if that
 * breaks a rule. There are only so many plans, so this ends at the optimum. Valid plans come from mending that plan, and
 * from solving the rules' stand-ins around it.
 */
export class RuleSearch implements Search {
  readonly notices: string[] = [];
  private best: Candidate;
  private proven = -Infinity;
  private relaxation: Search | undefined;
  private readonly evaluator: RuleEvaluator;
  private readonly random: Random;
  private readonly terms: number;

  constructor(
    private readonly ruled: RuledProblem,
    private readonly gap: number,
    private readonly pool: Pool,
    private readonly onChange = (): void => undefined,
    private readonly cuts: Row[] = [],
  ) {
    this.evaluator = new RuleEvaluator(ruled, pool);
    this.random = new Random(pool.seed);
    this.terms = termsOf(ruled.problem);
    const most = Uint8Array.from(ruled.fixed, (value) => Number(value !== 0));
    const least = Uint8Array.from(ruled.fixed, (value) => Number(value === 1));
    this.best = better(this.evaluator.mended(most), this.evaluator.mended(least));
  }

  get plan(): Uint8Array {
    return this.best.plan;
  }

  get objective(): number {
    return this.best.objective;
  }

  get bound(): number {
    return Math.min(this.proven, this.objective);
  }

  get reachedGap(): boolean {
    return this.proven >= cutoffFor({ gap: this.gap, step: 0 }, this.objective);
  }

  offer(plan: Uint8Array): void {
    this.take(this.evaluator.mended(plan));
  }

  async findBest({ usual: work }: Allowance, onBounded?: () => void): Promise<void> {
    const { pool } = this;
    const end = pool.spent + work;
    const watch = new StallWatch(pool);
    const going = (): boolean =>
      !this.reachedGap && !pool.stopped && pool.spent < end && !watch.hasStalled(this.objective, this.bound);
    let each = WORK.ruleRelaxation(this.terms);
    do {
      const started = pool.spent;
      const relaxation = await this.relax(Math.min(each, end - pool.spent));
      onBounded?.();
      const cut = relaxation.objective < Infinity && (await this.cutOff(relaxation.plan.slice(0, this.plan.length)));
      let start = this.evaluator.mended(relaxation.plan);
      this.take(start);
      if (going()) start = await this.searchByRule(start, Math.min(2 * (pool.spent - started), end - pool.spent));
      const polishEnd = pool.spent + 2 * (pool.spent - started);
      if (going()) await this.polish(start, going);
      if (going() && pool.spent < polishEnd) await this.polish(this.best, going);
      if (!cut && relaxation.reachedGap) break;
      each *= cut ? 1.05 : 2;
    } while (going());
    this.take(await this.evaluator.pruned(this.best));
  }

  async diversePlans(request: PortfolioRequest): Promise<Uint8Array[]> {
    const found = new Map([[fingerprint(this.plan), this.best]]);
    const { leastCost } = request;
    const within = (): Candidate[] => {
      const others = [...found.values()].filter(({ plan }) => Buffer.compare(plan, this.plan) !== 0);
      return admitted([this.best, ...others], request.spread, leastCost !== undefined);
    };
    const sizeOf = (plan: Uint8Array): number => plan.subarray(0, this.plan.length).reduce((sum, one) => sum + one, 0);
    const uncounted = sizeOf(this.plan) - (leastCost?.unlockedInBest ?? 0);
    for (let source = 0; source < MOST_SOURCES && within().length < request.runs && !this.pool.stopped; source++) {
      const known = within();
      const search = source === 0 ? this.relaxation : await this.solveNear(known[known.length - 1]);
      if (!search) continue;
      // Mending takes some of the spread, and so does a start that is dearer than the best plan.
      const room = request.spread - Math.max(0, search.objective - this.objective) / Math.abs(this.objective || 1);
      const part = {
        ...request,
        runs: request.runs - known.length + 2,
        spread: Math.max(0, room) * (source === 0 ? 0.8 : 1),
        leastCost: leastCost && { unlockedInBest: sizeOf(search.plan) - uncounted },
        onFound: () => undefined,
      };
      for (const plan of await search.diversePlans(part)) {
        const candidate = await this.evaluator.pruned(this.evaluator.mended(plan));
        if (found.has(fingerprint(candidate.plan))) continue;
        found.set(fingerprint(candidate.plan), candidate);
        this.take(candidate);
      }
      request.onFound(Math.min(within().length, request.runs));
    }
    return within()
      .slice(0, request.runs)
      .map(({ plan }) => plan);
  }

  topPlans(request: TopRequest): Promise<{ plans: Uint8Array[]; proven: boolean }> {
    const { ruled, pool, cuts } = this;
    const without = (plans: readonly Uint8Array[]): Search =>
      new RuleSearch({ ...ruled, rules: [...ruled.rules, differentFrom(plans)] }, request.gap, pool, undefined, cuts);
    return topByExclusion(this, this.reachedGap && this.gap <= request.gap, without, pool, request);
  }

  private take(candidate: Candidate): void {
    if (candidate.objective > this.objective || candidate.objective === Infinity) return;
    this.best = candidate;
    this.onChange();
  }

  private async relax(work: number): Promise<Search> {
    const additions = [...this.ruled.rules.map((rule) => rule.relaxed()), { rows: this.cuts }];
    const search = this.searchWith(additions, 0.9 * this.gap);
    const extras = this.ruled.rules.flatMap((rule) => rule.extrasFor?.(this.plan) ?? []);
    search.offer(extras.length > 0 ? Uint8Array.from([...this.plan, ...extras]) : this.plan);
    await this.run(search, work);
    this.proven = Math.max(this.proven, search.bound);
    this.onChange();
    return (this.relaxation = search);
  }

  /** False if the plan may keep every rule. Where rounding lets it through a rule's own cuts, it is ruled out by name. */
  private async cutOff(plan: Uint8Array): Promise<boolean> {
    const broken = this.ruled.rules.filter((rule) => rule.charge(plan) === Infinity && !rule.isInDoubt?.(plan));
    if (broken.length === 0) return false;
    let cuts: Row[] = [];
    for (const rule of broken) {
      if (this.pool.stopped) break;
      cuts = cuts.concat(rule.cuts(plan).filter((row) => !isKeptBy(row, plan)));
      await setImmediate();
    }
    for (const row of cuts.length > 0 ? cuts : [exclusionOf(plan)]) this.cuts.push(row);
    return true;
  }

  /** Lets a rule that has a search of its own improve on the best plan. Without one, it gives `otherwise`. */
  private async searchByRule(otherwise: Candidate, work: number): Promise<Candidate> {
    const { ruled, pool } = this;
    const steps = ruled.rules.length === 1 && ruled.rules[0].search?.(ruled, this.plan, () => this.random.next(), work);
    if (!steps) return otherwise;
    let step = steps.next();
    while (!step.done) {
      pool.spent += step.value;
      await setImmediate();
      step = steps.next(pool.stopped);
    }
    const found = this.evaluator.mended(step.value);
    this.take(found);
    return found;
  }

  private async polish(start: Candidate, going: () => boolean): Promise<void> {
    let current = start;
    for (let idle = 0; idle < MOST_IDLE_STEPS && going();) {
      const next = this.evaluator.mended((await this.solveNear(current)).plan);
      // A line that creeps along far behind the best plan is not worth following.
      const gain = current.objective - next.objective;
      idle = gain > 0.05 * (next.objective - this.objective) && gain > 1e-5 * Math.abs(next.objective) ? 0 : idle + 1;
      current = better(next, current);
      this.take(current);
    }
  }

  private async solveNear({ plan }: Candidate): Promise<Search> {
    const additions = this.ruled.rules.map((rule) => rule.near(plan, () => this.random.next()));
    const search = this.searchWith(additions, Math.max(this.gap, 0.002));
    search.offer(plan);
    await this.run(search, WORK.ruleStandIn(this.terms));
    return search;
  }

  private searchWith(additions: readonly Terms[], gap: number): Search {
    const { ruled, pool } = this;
    const problem = withTerms(ruled, additions);
    return ruled.shape ? new ShapedSearch(problem, ruled.shape, gap, pool) : new RowSearch(problem, gap, pool);
  }

  private async run(search: Search, work: number): Promise<void> {
    await search.findBest({ usual: work }, undefined, this.terms > MOST_TERMS_CLOSED);
    for (const notice of search.notices) if (!this.notices.includes(notice)) this.notices.push(notice);
    this.pool.spent += WORK.ruleSetUp(this.terms);
  }
}

function differentFrom(plans: readonly Uint8Array[]): Rule {
  const rows = plans.map(exclusionOf);
  return {
    charge: (plan) => (plans.some((other) => Buffer.compare(plan, other) === 0) ? Infinity : 0),
    relaxed: () => ({ rows }),
    cuts: () => [],
    mend: () => undefined,
    near: () => ({ rows }),
  };
}
