import { termsOf } from '../../problem/problem.js';
import type { AlternativesTask } from '../plans/alternatives.js';
import { fingerprint } from '../plans/best-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Core } from '../reduce/tighten.js';
import { TASKS_PER_ROUND, type Pool } from '../threads/pool.js';
import { clamp } from '../../base/arrays.js';
import { WORK } from '../budgets.js';
import type { Incumbent } from './incumbent.js';

export interface PortfolioRequest {
  readonly runs: number;
  readonly spread: number;
  /** The work to aim at. Large problems take more, and so may plans that are hard to find. */
  readonly work: number;
  readonly onFound: (count: number) => void;
}

/** Up to `runs` distinct plans within the spread, the best first. Works in waves, each pushing away from those before. */
export async function diversePlans(
  whole: Core,
  incumbent: Incumbent,
  pool: Pool,
  request: PortfolioRequest,
): Promise<Candidate[]> {
  const terms = termsOf(whole.problem);
  const planWork = clamp(request.work / request.runs / 1.2, WORK.leastAlternative(terms), WORK.mostAlternative(terms));
  const end = pool.spent + 2 * (request.runs + 2 * TASKS_PER_ROUND) * planWork;
  const portfolio = new Portfolio(incumbent, request.spread);
  const missing = (): number => request.runs - portfolio.size;
  let strength = 3 * request.spread;
  for (let barren = 0; missing() > 0 && barren < 4 && pool.spent < end && !pool.stopped;) {
    const before = portfolio.size;
    const taskCount = Math.min(missing(), request.runs > 20 ? TASKS_PER_ROUND : 2);
    const wanted = Math.ceil(Math.min(missing(), Math.max(1, before / 2)) / taskCount);
    const task = { ...portfolio.summary(), whole, wanted, planWork, strength };
    const results = await Promise.all(
      Array.from({ length: taskCount }, () => pool.run('alternatives', task, (1.5 * wanted + 2) * planWork)),
    );
    strength = results.reduce((product, result) => product * result.strength ** (1 / taskCount), 1);
    portfolio.add(results.flatMap(({ found }) => found));
    barren = portfolio.size > before ? 0 : barren + 1;
    request.onFound(Math.min(portfolio.size, request.runs));
  }
  if (missing() > 0 && !pool.stopped) {
    const from = portfolio.plans.map(({ plan }) => plan);
    const task = { ...portfolio.summary(), whole, wanted: missing(), planWork, strength, from };
    portfolio.add(await pool.run('near', task, WORK.swaps + 0.3 * missing() * planWork));
  }
  return portfolio.plans.slice(0, request.runs);
}

/** Distinct plans within the spread of the best, which comes first. */
class Portfolio {
  private byPrint: Map<number, Candidate>;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly spread: number,
  ) {
    this.byPrint = new Map([[fingerprint(incumbent.best.plan), incumbent.best]]);
  }

  get size(): number {
    return this.byPrint.size;
  }

  get plans(): Candidate[] {
    return [...this.byPrint.values()];
  }

  private get limit(): number {
    const { objective } = this.incumbent.best;
    return objective + this.spread * Math.abs(objective) * (1 - 1e-9);
  }

  /** What a search for more plans must know of these. */
  summary(): Pick<AlternativesTask, 'best' | 'limit' | 'uses' | 'known'> {
    const { best } = this.incumbent;
    const uses = new Int32Array(best.plan.length);
    for (const { plan } of this.plans) for (let unit = 0; unit < uses.length; unit++) uses[unit] += plan[unit];
    return { best, limit: this.limit, uses, known: [...this.byPrint.keys()] };
  }

  /** A plan that beats the best takes its place, and those that then lie outside the spread are dropped. */
  add(found: readonly Candidate[]): void {
    const { incumbent } = this;
    const before = incumbent.best;
    for (const candidate of found) {
      this.byPrint.set(fingerprint(candidate.plan), candidate);
      if (candidate.objective < incumbent.best.objective) incumbent.offer(candidate.plan);
    }
    if (incumbent.best === before) return;
    const kept = [...this.byPrint].filter(([, { objective }]) => objective <= this.limit);
    this.byPrint = new Map([[fingerprint(incumbent.best.plan), incumbent.best], ...kept]);
  }
}
