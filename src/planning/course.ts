import { mixSeed } from '../base/random.js';
import { senseOf } from '../criteria/objectives/choice.js';
import { hasZones, type Plan, type Project } from '../project/project.js';
import { constantOf } from '../project/zones/measures.js';
import { WORK } from '../solver/budgets.js';
import type { Clock } from '../solver/control/clock.js';
import type { Search } from '../solver/control/search.js';
import { DEFAULT_GAP, gapBetween, OPTIMAL_GAP, UNDERFLOW } from '../solver/gap.js';
import type { Pool } from '../solver/threads/pool.js';
import { effortAllowance, workWithoutGain } from './allowance.js';
import type { Progress, Solution, SolverSettings } from './settings-and-solution.js';

/** The shares of the usual effort for a plan that is proven nearly optimal, and for a wide gap that is still falling. */
const CLOSE_SHARE = 0.04;
const FALLING_SHARE = 2.4;
/** Runs that buy their distance at the least cost leave this share of their work to the best plan. */
const UNUSED_BY_OTHERS = 0.75;
/** Below this, the gap of a zoning falls slowly for minutes, so waiting for it would only make every run longer. */
const WIDE_ZONE_GAP = 0.06;

/** For a solve that is one of a series. */
export interface Hints {
  readonly start?: Plan;
  /** A share of the usual effort. */
  readonly effort?: number;
}

/** Infinity without a plan, and the bound too if there can be none. Both are of what is minimised. */
export interface Reached {
  readonly objective: number;
  readonly bound: number;
}

interface Others {
  /** Where the plans come from, if not from the search whose progress is told. */
  readonly source?: Search;
  /** How many units a plan selects that are not locked in. */
  readonly unlockedIn?: (plan: Plan) => number;
}

/** The course of one solve, whatever kind of plan it is for: its effort, its progress, its other runs and its conclusion. */
export class Course {
  /** What `onProgress` threw. It is called from workers' messages, where a throw would end the caller's process. */
  callbackFailure: { readonly error: unknown } | undefined;
  readonly notices: string[] = [];
  readonly allowance: number;
  /** The part of it that is kept for runs 2 and up. */
  private readonly laterWork: number;
  /** With zones: the part of the objective that the searches leave out. */
  private readonly constant: number | undefined;
  private stage: Progress['stage'] = 'bound';

  constructor(
    private readonly project: Project,
    readonly settings: SolverSettings,
    readonly pool: Pool,
    readonly clock: Clock,
    private readonly hints: Hints,
  ) {
    const patience = hints.effort ? 0 : settings.patience;
    this.allowance = effortAllowance(project, patience) * (hints.effort ?? 1);
    this.laterWork = settings.runs > 1 ? Math.min(0.33, 0.12 + settings.runs / 250) * this.allowance : 0;
    this.constant = hasZones(project) ? constantOf(project) : undefined;
  }

  /** The gap at which a search ends. */
  get gap(): number {
    return this.settings.gap ?? DEFAULT_GAP;
  }

  /** Whether a signal has come, or too little of the time limit is left to begin another search. */
  get isOutOfTime(): boolean {
    return this.clock.cause === 'interrupted' || this.clock.seconds > 0.9 * (this.settings.timeLimit ?? Infinity);
  }

  keepTimeForOthers(): void {
    this.clock.allow(Math.min(0.3 * (this.settings.timeLimit ?? Infinity), this.laterWork / WORK.perSecond));
  }

  /** Under a time limit, a first step leaves half of what is left for the search that follows it. */
  async withHalfTheTime(step: () => Promise<void>): Promise<void> {
    const { timeLimit } = this.settings;
    if (timeLimit !== undefined) this.clock.allow(Math.max(0, timeLimit - this.clock.seconds) / 2);
    await step();
    if (timeLimit !== undefined) this.keepTimeForOthers();
  }

  /**
   * Until the user's gap is proven or, without one, until `patience` times the usual effort is spent. A search that has no
   * plan after the work `withoutPlan` ends there.
   */
  async findBest(search: Search, patience = 1, withoutPlan?: number): Promise<void> {
    const { gap, spreadIsDefault } = this.settings;
    if (this.hints.start) search.offer(this.hints.start);
    const work = this.allowance * patience - Math.min(1, patience) * this.laterWork;
    if (gap === undefined) this.pool.workWithoutGain = Math.max(1, patience) * workWithoutGain(this.project);
    // A solve in a series starts from a good plan, but its bound starts afresh, so a falling gap keeps more of its effort.
    const full = work / (this.hints.effort ?? 1);
    const allowance = {
      usual: work + (spreadIsDefault ? UNUSED_BY_OTHERS * Math.min(1, patience) * this.laterWork : 0),
      whenClose: Math.min(work, CLOSE_SHARE * full),
      whenFalling: FALLING_SHARE * Math.sqrt(work * full),
      wideGap: hasZones(this.project) ? WIDE_ZONE_GAP : undefined,
    };
    await search.findBest(
      { ...(gap === undefined ? allowance : { usual: Infinity }), withoutPlan },
      () => (this.stage = 'search'),
    );
  }

  /** The plans of every run, without repeats, and the best first. */
  async findOthers(search: Search, { source = search, unlockedIn }: Others = {}): Promise<Plan[]> {
    const { pool, laterWork: work } = this;
    const { runs, gap, spread, seed, scenario, portfolio } = this.settings;
    if (runs === 1) return [search.plan];
    this.stage = 'alternatives';
    this.clock.allow(0);
    pool.seed = mixSeed(seed, scenario);
    if (portfolio === 'diverse') {
      const leastCost = this.settings.spreadIsDefault ? { unlockedInBest: unlockedIn?.(source.plan) ?? 0 } : undefined;
      return source.diversePlans({ runs, spread, leastCost, work, onFound: (count) => this.tell(search, count) });
    }
    const { plans, proven } = await search.topPlans({
      count: runs,
      gap: gap ?? 0,
      work: gap === undefined ? Math.max(work, this.allowance - pool.spent) : Infinity,
    });
    if (!proven) {
      this.notices.push(
        'The runs are the best plans found, in order, but others may belong among them. Use --gap 0 to prove the list.',
      );
    }
    return plans;
  }

  /** `reached` leaves out the constant. */
  conclude(
    distinct: readonly Plan[],
    reached: Reached,
    targets: SolverSettings['targets'],
  ): Omit<Solution, 'unreachableTargets'> {
    const { settings, clock, notices } = this;
    const gap = gapBetween(reached.objective, reached.bound);
    const proven =
      gap <= OPTIMAL_GAP ? 'optimal' : gap <= (settings.gap ?? DEFAULT_GAP) ? 'gap-reached' : 'effort-limit';
    if (this.pool.stalled && proven === 'effort-limit')
      notices.push('The search had stopped gaining, so it did not use all the effort that NUMITNS allows.');
    return {
      status: clock.cause ?? proven,
      plans: Array.from({ length: settings.runs }, (_, run) => distinct[run % distinct.length]),
      distinctPlans: distinct.length,
      ...this.figuresOf(reached, Math.abs(reached.bound) < UNDERFLOW ? 0 : Math.min(reached.objective, reached.bound)),
      ...(this.constant !== undefined && { constant: this.constant }),
      levelledOff: this.pool.levelledOff,
      seconds: clock.seconds,
      targets,
      notices,
    };
  }

  tell(reached: Reached, finishedRuns = 0): void {
    const { stage, clock } = this;
    if (this.callbackFailure) return;
    try {
      this.settings.onProgress?.({
        stage,
        ...this.figuresOf(reached),
        seconds: clock.seconds,
        finishedRuns,
      });
    } catch (error) {
      this.callbackFailure = { error };
      clock.interrupt();
    }
  }

  /** The figures as the user is given them. `shownBound` stands in for the bound everywhere but in the gap. */
  private figuresOf(
    { objective, bound }: Reached,
    shownBound = bound,
  ): Pick<Progress, 'objective' | 'bound' | 'gap' | 'netGap'> {
    const { constant } = this;
    const gap = gapBetween(objective, bound);
    if (constant === undefined) {
      const sense = senseOf(this.project);
      return { objective: sense * objective, bound: shownBound && sense * shownBound, gap };
    }
    const whole = { objective: objective + constant, bound: shownBound + constant };
    return { ...whole, gap: gapBetween(whole.objective, whole.bound), netGap: gap };
  }
}
