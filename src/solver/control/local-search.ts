import { termsOf } from '../../problem/problem.js';
import { gapBetween } from '../gap.js';
import { FIRST_SIZES } from '../plans/improve.js';
import type { Candidate } from '../plans/plan-state.js';
import type { Heat } from '../plans/search-step.js';
import { excerpt, expand } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import { NARROW_GAP, type Outcome } from './branch-and-bound.js';
import type { Standing } from './incumbent.js';

/** From one that melts whole patches to one that only stirs the last few units. */
const HEATS: readonly Heat[] = [
  { hot: 0.15, cold: 0.015 },
  { hot: 0.02, cold: 0.002 },
  { hot: 0.25, cold: 0.04 },
  { hot: 0.06, cold: 0.006 },
];

/** Beyond this gap to the relaxation, its solution says little about where the best plan's patches lie. */
const WIDE_GAP = 0.025;
/** The first heats of short runs: those that move patches, and those that reshape them. */
const MOVING: Heat = { hot: 0.3, cold: 0.05 };
const RESHAPING: Heat = { hot: 0.1, cold: 0.015 };
/** A line of search that trails the best plan is given up after this many turns without a gain. */
const PATIENCE = 2;

/** A line of search that keeps its own best plan. */
interface Line {
  best: Candidate;
  idleTurns: number;
}

/** Looks for better plans. Lanes alternate between annealing, mostly at the heat that has done best, and exact solves. */
export class Seeker {
  /** By heat: the objective that it last gave. */
  private readonly results = HEATS.map(() => -Infinity);
  private sizes = FIRST_SIZES;
  /** Good plans other than the best, to cross with it. */
  private readonly rivals: Candidate[] = [];
  private readonly lines: (Line | undefined)[] = [undefined, undefined];
  /** The whole problem with a guide that suits its soft rows. */
  private guided: Core | undefined;
  /** The best objective when that was made. */
  private guidedAt = Infinity;
  private turns = 0;
  private anneals = 0;

  constructor(
    private readonly whole: Core,
    private readonly standing: Standing,
    private readonly pool: Pool,
  ) {}

  tasks(lanes: number, work: number, provenCore: Core): Promise<Outcome>[] {
    if (lanes > 0 && this.wantsGuide) return [this.findGuide(work), ...this.tasks(lanes - 1, work, provenCore)];
    const core = this.guided ?? provenCore;
    const wide = gapBetween(this.standing.best.objective, this.whole.bound) > WIDE_GAP;
    const narrow = gapBetween(this.standing.best.objective, this.standing.bound) < NARROW_GAP;
    return Array.from({ length: lanes }, () => {
      const turn = this.turns++;
      if (narrow) return turn % 4 === 3 ? this.anneal(work) : this.improve(core, work);
      if (!wide && this.guided) return turn % 4 === 3 ? this.anneal(work) : this.improve(core, work);
      if (!wide) return turn % 3 === 1 ? this.improve(core, work) : this.anneal(work);
      if (turn % 4 === 3) return this.improve(core, work);
      return this.wander(turn % 4, work);
    });
  }

  private get wantsGuide(): boolean {
    const { problem, bound } = this.whole;
    const narrowed =
      bound < this.standing.best.objective && this.standing.best.objective - bound < 0.5 * (this.guidedAt - bound);
    return narrowed && this.turns > 0 && problem.penalties.some((penalty) => penalty < Infinity);
  }

  private async findGuide(work: number): Promise<Outcome> {
    const { whole } = this;
    const { best, goal } = this.standing;
    this.guidedAt = best.objective;
    const result = await this.pool.run(
      'guide',
      { whole, best, goal },
      Math.max(work, 2e8 + 500 * termsOf(whole.problem)),
    );
    return () => {
      if (!result) return;
      this.guided = share({ ...whole, ...result.guide });
      this.take(result.found.plan);
      this.guidedAt = this.standing.best.objective;
    };
  }

  /** Follows one of the lines. A number beyond them stands for the best plan. */
  private async wander(number: number, work: number): Promise<Outcome> {
    const { best } = this.standing;
    const line = this.lines[number];
    const start = line && line.idleTurns < PATIENCE ? line.best : best;
    const range = number < this.lines.length ? MOVING : RESHAPING;
    const found = await this.pool.run('wander', { guided: this.whole, start, range }, work);
    return () => {
      const idleTurns = start === line?.best && found.objective >= start.objective ? line.idleTurns + 1 : 0;
      if (number < this.lines.length) this.lines[number] = { best: found, idleTurns };
      this.take(found.plan);
    };
  }

  private chooseHeat(): number {
    const turn = this.anneals++;
    if (turn < HEATS.length) return turn;
    if (turn % 3 === 0) return (turn / 3) % HEATS.length;
    return this.results.indexOf(Math.min(...this.results));
  }

  private async anneal(work: number): Promise<Outcome> {
    const heat = this.chooseHeat();
    const core = this.whole;
    const found = await this.pool.run(
      'anneal',
      { guided: core, start: excerpt(core, this.standing.best.plan), heat: HEATS[heat] },
      work,
    );
    return () => {
      this.results[heat] = found.objective;
      this.take(expand(core, found.plan));
    };
  }

  private async improve(core: Core, work: number): Promise<Outcome> {
    const { best, goal } = this.standing;
    const rival = this.rivals.shift();
    const input = {
      guided: core,
      start: excerpt(core, best.plan),
      rival: rival && excerpt(core, rival.plan),
      step: goal.step,
      sizes: this.sizes,
    };
    const { found, sizes } = await this.pool.run('improve', input, work);
    return () => {
      this.sizes = sizes;
      this.take(expand(core, found.plan));
    };
  }

  private take(plan: Uint8Array): void {
    const before = this.standing.best;
    const offered = this.standing.offer(plan);
    const loser = offered === this.standing.best ? before : offered;
    if (Buffer.compare(loser.plan, this.standing.best.plan) === 0) return;
    this.rivals.push(loser);
    this.rivals.sort((a, b) => a.objective - b.objective || 0).splice(3);
  }
}
