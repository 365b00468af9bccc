import { setImmediate } from 'node:timers/promises';
import { InputError } from '../base/input-error.js';
import { constraintsOf, lazyConstraints, refuseClashes } from '../criteria/asked.js';
import { formulate, type Formulation } from './formulate.js';
import { LOCKED_IN, type Plan, type Project } from '../project/project.js';
import { effortAllowance, workWithoutGain } from './allowance.js';
import { Clock } from '../solver/control/clock.js';
import { describeConflict, describeHints, describeVainSearch } from './conflict.js';
import { searchFor, searchNotBegun } from '../solver/control/search-for.js';
import type { Search } from '../solver/control/search.js';
import { breakFractionTies, breakTies, cheapestBest } from './tie-break.js';
import { DEFAULT_GAP, gapBetween, OPTIMAL_GAP, UNDERFLOW } from '../solver/gap.js';
import { solveFractions } from './fractions.js';
import { mustHurry } from '../solver/plans/greedy.js';
import { Pool } from '../solver/threads/pool.js';
import type { Progress, Solution, SolverSettings } from './settings-and-solution.js';
import { mixSeed } from '../base/random.js';
import { WORK } from '../solver/budgets.js';
import { decisionsOf } from '../criteria/constraints/proportional.js';
import { objectiveFor, senseOf } from '../criteria/objectives/choice.js';
import { targetsBind, verify } from './assess.js';
import { listed } from '../base/listed.js';

export { warmUp } from '../solver/threads/workers.js';

/** The shares of the usual effort for a plan that is proven nearly optimal, and for a wide gap that is still falling. */
const CLOSE_SHARE = 0.04;
const FALLING_SHARE = 2.4;
/** A problem with rules is solved many times over, and gets this many times the effort. */
const RULE_PATIENCE = 3;
/** A gap that any plan with any bound reaches. */
export const ANY_GAP = 1e30;

/** For a solve that is one of a series. */
export interface Hints {
  readonly start?: Plan;
  /** A share of the usual effort. */
  readonly effort?: number;
}

/**
 * Finds the best plan, its bound and the other runs. A signal or the time limit ends it with what it has.
 * @throws InputError if the constraints leave no plan, or none was found.
 */
export async function solveProject(project: Project, settings: SolverSettings, hints: Hints = {}): Promise<Solution> {
  refuseClashes(project, settings.targets);
  const pool = new Pool(settings.threads, settings.seed);
  const clock = new Clock(pool, settings);
  try {
    const solve = new Solve(project, settings, pool, clock, hints);
    const solution = await (decisionsOf(project) === 'fractions' ? solve.forFractions() : solve.forPlans());
    if (solve.callbackFailure) throw solve.callbackFailure.error;
    return solution;
  } finally {
    clock.release();
  }
}

/** Infinity without a plan, and the bound too if there can be none. Both are of what is minimised. */
interface Reached {
  readonly objective: number;
  readonly bound: number;
}

class Solve {
  /** What `onProgress` threw. It is called from workers' messages, where a throw would end the caller's process. */
  callbackFailure: { readonly error: unknown } | undefined;
  private readonly notices: string[] = [];
  private readonly allowance: number;
  /** The part of it that is kept for runs 2 and up. */
  private readonly laterWork: number;
  private targets: SolverSettings['targets'];
  private stage: Progress['stage'] = 'bound';

  constructor(
    private readonly project: Project,
    private readonly settings: SolverSettings,
    private readonly pool: Pool,
    private readonly clock: Clock,
    private readonly hints: Hints,
  ) {
    const patience = hints.effort ? 0 : settings.patience;
    this.allowance = effortAllowance(project, patience) * (hints.effort ?? 1);
    this.laterWork = settings.runs > 1 ? Math.min(0.33, 0.12 + settings.runs / 250) * this.allowance : 0;
    this.targets = settings.targets;
  }

  async forPlans(): Promise<Solution> {
    const { project, settings, notices } = this;
    this.clock.allow(Math.min(0.3 * (settings.timeLimit ?? Infinity), this.laterWork / WORK.perSecond));
    const { found: search, unreachableTargets } = await this.withFallback((formulation) => this.findBest(formulation));
    const stayHard = this.targets === 'soft' ? lazyConstraints(project) : [];
    if (stayHard.length > 0) notices.push(`Targets are soft, but these stay hard constraints: ${listed(stayHard)}.`);

    const { withinBudget } = objectiveFor(project);
    const distinct = withinBudget ? await this.findCheapestAndOthers(search) : await this.findOthers(search);
    const [objective] = distinct.map(
      (plan) => senseOf(project) * verify(project, plan, this.targets, unreachableTargets),
    );
    // A score holds the penalties of hard targets that are out of reach. They are the same for every plan.
    const unseen = stayHard.length > 0 && unreachableTargets.length > 0 ? objective - search.objective : 0;
    const bound = search.bound >= search.objective ? objective : search.bound + unseen;
    notices.push(...search.notices);
    return { ...this.conclude(distinct, { objective, bound }), unreachableTargets };
  }

  async forFractions(): Promise<Solution> {
    const { project, settings, pool } = this;
    this.clock.allow(0);
    const { found: first, unreachableTargets } = await this.withFallback((formulation) =>
      solveFractions(project, formulation, settings.gap ?? 0, pool),
    );
    const found = await breakFractionTies(project, first, pool);
    this.notices.push(
      "The objective and its proof are for the fractions. Marxan's tables hold only whole units, so in every run they count each unit with any fraction as selected.",
    );
    const plan = Uint8Array.from(found.fractions, Math.ceil);
    return { ...this.conclude([plan], found), unreachableTargets, fractions: found.fractions };
  }

  /** Solves with soft targets if they do not fit in the cost limit. */
  private async withFallback<Found extends Reached>(
    solve: (formulation: Formulation) => Promise<Found>,
  ): Promise<Pick<Solution, 'unreachableTargets'> & { found: Found }> {
    const { project } = this;
    const formulation = formulate(project, this.targets);
    const found = await solve(formulation);
    const { unreachableTargets } = formulation;
    if (found.objective < Infinity) {
      for (const notice of formulation.notices) this.notices.push(notice);
      return { found, unreachableTargets };
    }
    const cap = constraintsOf(project).find(({ softensTargets }) => softensTargets);
    if (!cap?.softensTargets || !targetsBind(project, this.targets) || (await this.hasNoPlan(cap.without(project))))
      throw new InputError((await this.explainFailure(found)) + describeHints(project, unreachableTargets));
    const { key, value } = cap.softensTargets;
    const finding = found.bound === Infinity ? 'No plan meets the targets' : 'No plan was found that meets the targets';
    this.notices.push(`${finding} within ${key} ${value}, so the targets are soft and the Score is minimised.`);
    this.targets = 'soft';
    return this.withFallback(solve);
  }

  private conclude(distinct: readonly Plan[], reached: Reached): Omit<Solution, 'unreachableTargets'> {
    const { settings, clock, targets, notices } = this;
    const sense = senseOf(this.project);
    const gap = gapBetween(reached.objective, reached.bound);
    const proven =
      gap <= OPTIMAL_GAP ? 'optimal' : gap <= (settings.gap ?? DEFAULT_GAP) ? 'gap-reached' : 'effort-limit';
    if (this.pool.stalled && proven === 'effort-limit')
      notices.push('The search had stopped gaining, so it did not use all the effort that NUMITNS allows.');
    return {
      status: clock.cause ?? proven,
      plans: Array.from({ length: settings.runs }, (_, run) => distinct[run % distinct.length]),
      distinctPlans: distinct.length,
      objective: sense * reached.objective,
      bound: Math.abs(reached.bound) < UNDERFLOW ? 0 : sense * Math.min(reached.objective, reached.bound),
      gap,
      levelledOff: this.pool.levelledOff,
      seconds: clock.seconds,
      targets,
      notices,
    };
  }

  private async findBest(formulation: Formulation): Promise<Search> {
    const { gap } = this.settings;
    if (await this.mustHurry(formulation)) return searchNotBegun(formulation);
    const search: Search = searchFor(formulation, gap ?? DEFAULT_GAP, this.pool, () => this.tell(search));
    if (await this.mustHurry(formulation)) return searchNotBegun(formulation);
    if (this.hints.start) search.offer(this.hints.start);
    const patience = formulation.rules.length > 0 ? RULE_PATIENCE : 1;
    const work = this.allowance * patience - this.laterWork;
    if (gap === undefined) this.pool.workWithoutGain = patience * workWithoutGain(this.project);
    // A solve in a series starts from a good plan, but its bound starts afresh, so a falling gap keeps more of its effort.
    const full = work / (this.hints.effort ?? 1);
    const allowance = {
      usual: work,
      whenClose: Math.min(work, CLOSE_SHARE * full),
      whenFalling: FALLING_SHARE * Math.sqrt(work * full),
    };
    await search.findBest(gap === undefined ? allowance : { usual: Infinity }, () => (this.stage = 'search'));
    return search;
  }

  /** Setting a large problem up takes seconds, so a signal gets a turn between the steps. */
  private async mustHurry({ problem }: Formulation): Promise<boolean> {
    if (!mustHurry(problem, { stopped: true })) return false;
    // The second turn comes after the event loop has looked for signals.
    await setImmediate();
    await setImmediate();
    return this.pool.stopped;
  }

  /** Under a budget objective, the cheapest of the plans that are equally good comes first. */
  private async findCheapestAndOthers(search: Search): Promise<Plan[]> {
    const { project, pool } = this;
    const { gap = DEFAULT_GAP, runs, portfolio } = this.settings;
    const work = Math.min(this.allowance, workWithoutGain(project));
    const cheapest = await breakTies(project, search, pool, { gap, work });
    if (cheapest.unproven)
      this.notices.push(
        'The best plan is the cheapest that was found among those as good as it, but a cheaper one is not ruled out.',
      );
    search.offer(cheapest.plan);
    const others = await this.findOthers(search, portfolio === 'diverse' ? cheapest.search : undefined);
    const best = cheapestBest(project, [cheapest.plan, ...others]);
    return [best, ...others.filter((plan) => Buffer.compare(plan, best) !== 0)].slice(0, runs);
  }

  /** The plans come from `source`, and the progress that is told is that of `search`. */
  private async findOthers(search: Search, source = search): Promise<Plan[]> {
    const { pool, laterWork: work } = this;
    const { runs, gap, spread, seed, scenario, portfolio } = this.settings;
    if (runs === 1) return [search.plan];
    this.stage = 'alternatives';
    this.clock.allow(0);
    pool.seed = mixSeed(seed, scenario);
    if (portfolio === 'diverse') {
      const { plan } = source;
      const unlocked = this.project.units.statuses.filter((status, unit) => status < LOCKED_IN && plan[unit]);
      const leastCost = this.settings.spreadIsDefault ? { unlockedInBest: unlocked.length } : undefined;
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

  private async explainFailure({ bound }: Reached): Promise<string> {
    if (bound < Infinity) return describeVainSearch(this.project);
    return describeConflict(this.project, targetsBind(this.project, this.targets), (project) =>
      this.hasNoPlan(project),
    );
  }

  /** True only if that is proven. */
  private async hasNoPlan(project: Project): Promise<boolean> {
    const search = searchFor(formulate(project, this.targets), ANY_GAP, this.pool);
    await search.findBest({ usual: this.allowance / 2 });
    return search.bound === Infinity;
  }

  private tell({ objective, bound }: Search, finishedRuns = 0): void {
    const { stage, clock } = this;
    if (this.callbackFailure) return;
    try {
      this.settings.onProgress?.({
        stage,
        objective: senseOf(this.project) * objective,
        bound: senseOf(this.project) * bound,
        gap: gapBetween(objective, bound),
        seconds: clock.seconds,
        finishedRuns,
      });
    } catch (error) {
      this.callbackFailure = { error };
      clock.interrupt();
    }
  }
}
