import { termsOf } from '../../problem/problem.js';
import type { AlternativesTask } from '../plans/alternatives.js';
import { fingerprint } from '../plans/best-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Core } from '../reduce/tighten.js';
import { LANES, type Pool } from '../threads/pool.js';
import { clamp } from '../../base/arrays.js';
import type { Standing } from './incumbent.js';

export interface PortfolioWish {
  readonly runs: number;
  readonly spread: number;
  /** The work to aim at. Large problems take more, and so may plans that are hard to find. */
  readonly work: number;
  readonly onFound: (count: number) => void;
}

/** Up to `runs` distinct plans within the spread, the best first. Works in waves, each pushing away from those before. */
export async function diversePlans(
  whole: Core,
  standing: Standing,
  pool: Pool,
  wish: PortfolioWish,
): Promise<Candidate[]> {
  const terms = termsOf(whole.problem);
  const planWork = clamp(wish.work / wish.runs / 1.2, 80 * terms + 1e5, 1000 * terms + 1e5);
  const end = pool.spent + 2 * (wish.runs + 2 * LANES) * planWork;
  const portfolio = new Portfolio(standing, wish.spread);
  const missing = (): number => wish.runs - portfolio.size;
  let strength = 3 * wish.spread;
  for (let barren = 0; missing() > 0 && barren < 4 && pool.spent < end && !pool.stopped;) {
    const before = portfolio.size;
    const lanes = Math.min(missing(), wish.runs > 20 ? LANES : 2);
    const wanted = Math.ceil(Math.min(missing(), Math.max(1, before / 2)) / lanes);
    const task = { ...portfolio.summary(), whole, wanted, planWork, strength };
    const results = await Promise.all(
      Array.from({ length: lanes }, () => pool.run('alternatives', task, (1.5 * wanted + 2) * planWork)),
    );
    strength = results.reduce((product, result) => product * result.strength ** (1 / lanes), 1);
    portfolio.add(results.flatMap(({ found }) => found));
    barren = portfolio.size > before ? 0 : barren + 1;
    wish.onFound(Math.min(portfolio.size, wish.runs));
  }
  if (missing() > 0 && !pool.stopped) {
    const from = portfolio.plans.map(({ plan }) => plan);
    const task = { ...portfolio.summary(), whole, wanted: missing(), planWork, strength, from };
    portfolio.add(await pool.run('near', task, 5e7 + 0.3 * missing() * planWork));
  }
  return portfolio.plans.slice(0, wish.runs);
}

/** Distinct plans within the spread of the best, which comes first. */
class Portfolio {
  private byPrint: Map<number, Candidate>;

  constructor(
    private readonly standing: Standing,
    private readonly spread: number,
  ) {
    this.byPrint = new Map([[fingerprint(standing.best.plan), standing.best]]);
  }

  get size(): number {
    return this.byPrint.size;
  }

  get plans(): Candidate[] {
    return [...this.byPrint.values()];
  }

  private get limit(): number {
    const { objective } = this.standing.best;
    return objective + this.spread * Math.abs(objective) * (1 - 1e-9);
  }

  /** What a search for more plans must know of these. */
  summary(): Pick<AlternativesTask, 'best' | 'limit' | 'uses' | 'known'> {
    const { best } = this.standing;
    const uses = new Int32Array(best.plan.length);
    for (const { plan } of this.plans) for (let unit = 0; unit < uses.length; unit++) uses[unit] += plan[unit];
    return { best, limit: this.limit, uses, known: [...this.byPrint.keys()] };
  }

  /** A plan that beats the best takes its place, and those that then lie outside the spread are dropped. */
  add(found: readonly Candidate[]): void {
    const { standing } = this;
    const before = standing.best;
    for (const candidate of found) {
      this.byPrint.set(fingerprint(candidate.plan), candidate);
      if (candidate.objective < standing.best.objective) standing.offer(candidate.plan);
    }
    if (standing.best === before) return;
    const kept = [...this.byPrint].filter(([, { objective }]) => objective <= this.limit);
    this.byPrint = new Map([[fingerprint(standing.best.plan), standing.best], ...kept]);
  }
}
