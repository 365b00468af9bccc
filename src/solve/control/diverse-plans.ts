import { termsOf } from '../../model/problem.js';
import { fingerprint } from '../plans/leaderboard.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Core } from '../reduce/tighten.js';
import { LANES, type Pool } from '../threads/pool.js';
import { clamp } from '../util/arrays.js';
import type { Standing } from './standing.js';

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
  const planWork = clamp(wish.work / wish.runs / 1.2, 40 * terms + 1e5, 1000 * terms + 1e5);
  const end = pool.spent + 4 * wish.runs * planWork + 4 * LANES * planWork;
  let plans = new Map([[fingerprint(standing.best.plan), standing.best]]);
  let strength = 3 * wish.spread;
  for (let barren = 0; plans.size < wish.runs && barren < 4 && pool.spent < end && !pool.stopped;) {
    const { best } = standing;
    const limit = best.objective + wish.spread * Math.abs(best.objective) * (1 - 1e-9);
    const uses = new Int32Array(best.plan.length);
    for (const { plan } of plans.values()) for (let unit = 0; unit < uses.length; unit++) uses[unit] += plan[unit];
    const missing = wish.runs - plans.size;
    const lanes = Math.min(missing, wish.runs > 20 ? LANES : 2);
    const wanted = Math.ceil(Math.min(missing, Math.max(1, plans.size / 2)) / lanes);
    const task = { whole, best, limit, uses, known: [...plans.keys()], wanted, planWork, strength };
    const results = await Promise.all(
      Array.from({ length: lanes }, () => pool.run('alternatives', task, (1.5 * wanted + 2) * planWork)),
    );

    const before = plans.size;
    strength = results.reduce((product, result) => product * result.strength ** (1 / lanes), 1);
    for (const candidate of results.flatMap(({ found }) => found)) {
      plans.set(fingerprint(candidate.plan), candidate);
      if (candidate.objective < standing.best.objective) standing.offer(candidate.plan);
    }
    barren = plans.size > before ? 0 : barren + 1;
    if (standing.best !== best) plans = withinSpread(plans, standing.best, wish.spread);
    wish.onFound(Math.min(plans.size, wish.runs));
  }
  return [...plans.values()].slice(0, wish.runs);
}

function withinSpread(plans: Map<number, Candidate>, best: Candidate, spread: number): Map<number, Candidate> {
  const limit = best.objective + spread * Math.abs(best.objective) * (1 - 1e-9);
  return new Map([[fingerprint(best.plan), best], ...[...plans].filter(([, { objective }]) => objective <= limit)]);
}
