import { termsOf } from '../../problem/problem.js';
import { WORK } from '../budgets.js';
import { gapBetween } from '../gap.js';
import { FIRST_SIZES } from '../plans/improve.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Temperatures } from '../plans/search-step.js';
import { excerpt, expand } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { NARROW_GAP, type Outcome } from './branch-and-bound.js';
import type { Incumbent } from './incumbent.js';
import { Population } from './population.js';

/** From one that melts whole patches to one that only stirs the last few units. */
const TEMPERATURES: readonly Temperatures[] = [
  { hot: 0.15, cold: 0.015 },
  { hot: 0.02, cold: 0.002 },
  { hot: 0.25, cold: 0.04 },
  { hot: 0.06, cold: 0.006 },
];

/** Beyond this gap to the relaxation, its solution says little about where the best plan's patches lie. */
const WIDE_GAP = 0.007;

/** After this many turns without a better plan, one goes to exact solves. */
const POLISH_TURN = 4;

/**
 * Looks for better plans. Near the relaxation, tasks alternate between exact solves and annealing, mostly at the
 * temperatures that have done best. Far from it, they evolve a population.
 */
export class LocalSearch {
  /** By pair of temperatures: the objective that it last gave. */
  private readonly results = TEMPERATURES.map(() => -Infinity);
  private sizes = FIRST_SIZES;
  /** Good plans other than the best, to cross with it. */
  private readonly runnersUp: Candidate[] = [];
  private readonly population: Population;
  /** The best plan before any search. */
  private readonly first: Candidate;
  /** The whole problem with a guide that suits its soft rows. */
  private guided: Core | undefined;
  /** The best objective when that was made. */
  private guidedAt = Infinity;
  /** The best objective, and the turns since it was found. */
  private lull = { objective: Infinity, turns: 0 };
  private turns = 0;
  private anneals = 0;

  constructor(
    private readonly whole: Core,
    private readonly incumbent: Incumbent,
    private readonly pool: Pool,
  ) {
    this.first = incumbent.best;
    this.population = new Population(incumbent);
  }

  /** `shares` are those of the tightest relaxation so far. */
  tasks(taskCount: number, work: number, provenCore: Core, shares = this.whole.shares): Promise<Outcome>[] {
    if (taskCount > 0 && this.wantsGuide)
      return [this.findGuide(work), ...this.tasks(taskCount - 1, work, provenCore, shares)];
    const core = this.guided ?? provenCore;
    const wide =
      this.whole.problem.arcs.heads.length > 0 &&
      gapBetween(this.incumbent.best.objective, this.whole.bound) > WIDE_GAP;
    if (wide) this.pool.expectLongRun();
    const narrow = gapBetween(this.incumbent.best.objective, this.incumbent.bound) < NARROW_GAP;
    return Array.from({ length: taskCount }, () => {
      const turn = this.turns++;
      // Annealing often reaches the gap alone, and starts much sooner than the code for exact solves.
      if (turn < 2 && !wide) return this.anneal(work);
      if (narrow) return turn % 4 === 3 ? this.anneal(work) : this.improve(core, work);
      if (!wide && this.guided) return turn % 4 === 3 ? this.anneal(work) : this.improve(core, work);
      if (!wide && turn === 2 && this.skipHottest()) return this.improve(core, work);
      if (!wide) return turn % 3 === 1 ? this.improve(core, work) : this.anneal(work);
      if (this.wantsPolish) return this.improve(core, work);
      return this.population.evolve((start, others) =>
        this.pool.run('evolve', { guided: this.whole, shares, start, others }, work),
      );
    });
  }

  /** On a wide gap, exact solves only pay for a best plan that evolving has stopped improving. */
  private get wantsPolish(): boolean {
    const { objective } = this.incumbent.best;
    if (objective < this.lull.objective) this.lull = { objective, turns: 0 };
    return ++this.lull.turns % POLISH_TURN === 0;
  }

  private get wantsGuide(): boolean {
    const { problem, bound } = this.whole;
    const narrowed =
      bound < this.incumbent.best.objective && this.incumbent.best.objective - bound < 0.5 * (this.guidedAt - bound);
    return narrowed && this.turns > 0 && problem.penalties.some((penalty) => penalty < Infinity);
  }

  private async findGuide(work: number): Promise<Outcome> {
    const { whole } = this;
    const { gapTarget } = this.incumbent;
    // Without a guide, a search gives up rows that are worth meeting. So the first guide starts from the rounded relaxation.
    const best = this.guidedAt === Infinity && this.first.objective < Infinity ? this.first : this.incumbent.best;
    this.guidedAt = this.incumbent.best.objective;
    const result = await this.pool.run(
      'guide',
      { whole, best, gapTarget },
      Math.max(work, WORK.softGuide(termsOf(whole.problem))),
    );
    return () => {
      if (!result) return;
      this.guided = share({ ...whole, ...result.guide });
      this.take(result.found.plan);
      this.guidedAt = this.incumbent.best.objective;
    };
  }

  /** If the coolest anneal did as well as a warm one, the hottest would only melt the plan, and loses its first turn. */
  private skipHottest(): boolean {
    const [warm, coolest] = this.results;
    const skips = this.anneals === 2 && coolest <= warm;
    if (skips) this.anneals++;
    return skips;
  }

  private chooseTemperatures(): number {
    const turn = this.anneals++;
    if (turn < TEMPERATURES.length) return turn;
    if (turn % 3 === 0) return (turn / 3) % TEMPERATURES.length;
    return this.results.indexOf(Math.min(...this.results));
  }

  private async anneal(work: number): Promise<Outcome> {
    const temperatures = this.chooseTemperatures();
    const core = this.whole;
    const found = await this.pool.run(
      'anneal',
      { guided: core, start: excerpt(core, this.incumbent.best.plan), temperatures: TEMPERATURES[temperatures] },
      work,
    );
    return () => {
      this.results[temperatures] = found.objective;
      this.take(expand(core, found.plan));
    };
  }

  private async improve(core: Core, work: number): Promise<Outcome> {
    const { best, gapTarget } = this.incumbent;
    const runnerUp = this.runnersUp.shift();
    const input = {
      guided: core,
      start: excerpt(core, best.plan),
      runnerUp: runnerUp && excerpt(core, runnerUp.plan),
      step: gapTarget.step,
      sizes: this.sizes,
    };
    const { found, sizes } = await this.pool.run('improve', input, work);
    return () => {
      this.sizes = sizes;
      this.take(expand(core, found.plan));
    };
  }

  private take(plan: Uint8Array): void {
    const before = this.incumbent.best;
    const offered = this.incumbent.offer(plan);
    const loser = offered === this.incumbent.best ? before : offered;
    if (Buffer.compare(loser.plan, this.incumbent.best.plan) === 0) return;
    this.runnersUp.push(loser);
    this.runnersUp.sort((a, b) => a.objective - b.objective || 0).splice(3);
  }
}
