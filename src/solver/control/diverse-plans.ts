import { countUses, type AlternativesResult, type AlternativesTask } from '../alternatives/steer.js';
import { fingerprint } from '../plans/best-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import { TASKS_PER_ROUND, type Pool } from '../threads/pool.js';
import { clamp } from '../../base/arrays.js';
import { WORK } from '../budgets.js';
import { admitted, LeastCost, limitOf, type Wave } from './least-cost.js';

export interface PortfolioRequest {
  readonly runs: number;
  readonly spread: number;
  /**
   * Asks for a set mean distance at the least cost, instead of the most difference within the spread. The distance is
   * over unlocked units, so it needs the number of those in the best plan.
   */
  readonly leastCost?: { readonly unlockedInBest: number };
  /** The work to aim at. Large problems take more, and so may plans that are hard to find. */
  readonly work: number;
  readonly onFound: (count: number) => void;
}

/** Where alternatives come from. Its plans select units or leave them out. */
export interface PlanSource {
  /** The size of the problem. */
  readonly terms: number;
  /** The same object until a better plan is offered. */
  readonly best: Candidate;
  offer(plan: Uint8Array): void;
  push(task: AlternativesTask, work: number): Promise<AlternativesResult>;
  /** Plans that are near to those given. */
  swap(task: AlternativesTask & { from: Uint8Array[] }, work: number): Promise<Candidate[]>;
}

/** How many times a finished portfolio that is too alike is given more distant plans. */
const MOST_TOP_UPS = 4;

/** Up to `runs` distinct plans, the best first. Works in waves, each pushing away from those before. */
export async function diversePlans(source: PlanSource, pool: Pool, request: PortfolioRequest): Promise<Candidate[]> {
  const { runs, spread, work } = request;
  const { terms } = source;
  const leastCost = request.leastCost && new LeastCost(runs, spread, source.best, request.leastCost.unlockedInBest);
  const planWork = leastCost
    ? clamp(work / runs / 4, WORK.leastNudge(terms), WORK.mostNudge(terms))
    : clamp(work / runs / 1.2, WORK.leastAlternative(terms), WORK.mostAlternative(terms));
  const end = pool.spent + (leastCost ? 4 : 2) * (runs + 2 * TASKS_PER_ROUND) * planWork;
  const isBrief = leastCost && pool.spent + runs * planWork < WORK.briefRun;
  const mostTasks = isBrief ? 1 : runs > 20 ? TASKS_PER_ROUND : 2;
  const mostBarren = leastCost ? 3 : 4;
  const portfolio = new Portfolio(source, spread, leastCost);
  const theRest = (): Wave => ({ missing: runs - portfolio.size, limit: limitOf(source.best, spread) });
  let strength = leastCost ? 0.8 * spread : 3 * spread;

  const taskFor = ({ limit, goal, unlike }: Wave, wanted: number): AlternativesTask => {
    return { ...portfolio.summary(unlike), limit, goal, wanted, planWork, strength };
  };
  const push = async (wave: Wave): Promise<Candidate[]> => {
    // Tasks multiply only as plans are found, so that little is spent where there are none.
    const taskCount = Math.min(wave.missing, mostTasks, portfolio.size);
    // Smaller waves let a steered distance be corrected more often.
    const wanted = Math.ceil(Math.min(wave.missing, Math.max(1, portfolio.size / (leastCost ? 4 : 2))) / taskCount);
    const task = taskFor(wave, wanted);
    const results = await Promise.all(
      Array.from({ length: taskCount }, () => source.push(task, (1.5 * wanted + 2) * planWork)),
    );
    strength = results.reduce((product, result) => product * result.strength ** (1 / taskCount), 1);
    return results.flatMap(({ found }) => found);
  };
  const swap = (wave: Wave): Promise<Candidate[]> => {
    const task = { ...taskFor(wave, wave.missing), from: portfolio.plans.map(({ plan }) => plan) };
    return source.swap(task, WORK.swaps + 0.3 * wave.missing * planWork);
  };

  for (let barren = 0; portfolio.size < runs && barren < mostBarren && pool.spent < end && !pool.stopped;) {
    const before = portfolio.size;
    portfolio.add(await push(leastCost?.nextWave(portfolio.plans) ?? theRest()));
    barren = portfolio.size > before ? 0 : barren + 1;
    request.onFound(Math.min(portfolio.size, runs));
  }
  if (portfolio.size < runs && !pool.stopped) portfolio.add(await swap(theRest()));
  for (let round = 0; leastCost && round < MOST_TOP_UPS && !pool.stopped; round++) {
    const wave = leastCost.topUp(portfolio.plans);
    if (!wave) break;
    const found = await push(wave);
    // Where plans are scarce, a push may find none, or pass over a cheaper one.
    if (portfolio.size < runs && round === 0) found.push(...(await swap(wave)));
    portfolio.add(leastCost.bestBuys(found, portfolio.plans));
  }
  return portfolio.plans.slice(0, runs);
}

/** Distinct plans that are good enough beside the best, which comes first. */
class Portfolio {
  private byPrint: Map<number, Candidate>;
  /** The plans of the last summary, and by unit how many of them select it. */
  private counted = new Set<Candidate>();
  private readonly uses: Int32Array;

  constructor(
    private readonly source: PlanSource,
    private readonly spread: number,
    private readonly leastCost: LeastCost | undefined,
  ) {
    this.byPrint = new Map([[fingerprint(source.best.plan), source.best]]);
    this.uses = new Int32Array(source.best.plan.length);
  }

  get size(): number {
    return this.byPrint.size;
  }

  get plans(): Candidate[] {
    return [...this.byPrint.values()];
  }

  /** What a search for more plans must know of these. */
  summary(plans: readonly Candidate[] = this.plans): Pick<AlternativesTask, 'best' | 'uses' | 'known'> {
    const { best } = this.source;
    const included = new Set(plans);
    for (const one of this.counted) if (!included.has(one)) countUses(this.uses, one.plan, -1);
    for (const one of included) if (!this.counted.has(one)) countUses(this.uses, one.plan, 1);
    this.counted = included;
    const known = [...this.byPrint].filter(([, one]) => included.has(one)).map(([print]) => print);
    return { best, uses: this.uses.slice(), known };
  }

  /** A plan that beats the best takes its place, and those that are then too dear are dropped. */
  add(found: readonly Candidate[]): void {
    const { source, leastCost } = this;
    const before = source.best;
    for (const candidate of found) {
      this.byPrint.set(fingerprint(candidate.plan), candidate);
      if (candidate.objective < source.best.objective) source.offer(candidate.plan);
    }
    if (source.best !== before) this.byPrint = new Map([[fingerprint(source.best.plan), source.best], ...this.byPrint]);
    const prints = new Map([...this.byPrint].map(([print, candidate]) => [candidate, print]));
    const kept = leastCost?.keep(this.plans) ?? admitted(this.plans, this.spread, false);
    this.byPrint = new Map(kept.map((candidate) => [prints.get(candidate) ?? fingerprint(candidate.plan), candidate]));
  }
}
