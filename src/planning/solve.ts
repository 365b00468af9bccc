import { setImmediate } from 'node:timers/promises';
import { InputError } from '../base/input-error.js';
import { listed } from '../base/listed.js';
import { constraintsOf, lazyConstraints, refuseClashes } from '../criteria/asked.js';
import { decisionsOf } from '../criteria/constraints/proportional.js';
import { objectiveFor, senseOf } from '../criteria/objectives/choice.js';
import { needsPatches } from '../problem/shape.js';
import { hasZones, LOCKED_IN, type Plan, type Project } from '../project/project.js';
import { Clock } from '../solver/control/clock.js';
import { searchFor, searchNotBegun } from '../solver/control/search-for.js';
import type { Search } from '../solver/control/search.js';
import { ANY_GAP, DEFAULT_GAP } from '../solver/gap.js';
import { mustHurry } from '../solver/plans/greedy.js';
import { Pool } from '../solver/threads/pool.js';
import { workWithoutGain } from './allowance.js';
import { targetsBind, verify } from './assess.js';
import { describeConflict, describeHints, describeSoftening, describeVainSearch } from './conflict.js';
import { Course, type Hints, type Reached } from './course.js';
import { formulate, type Formulation } from './formulate.js';
import { solveFractions } from './fractions.js';
import type { Solution, SolverSettings } from './settings-and-solution.js';
import { breakFractionTies, breakTies, cheapestBest } from './tie-break.js';
import { solveZones } from './zones/solve.js';

export { warmUp } from '../solver/threads/workers.js';
export { ANY_GAP, type Hints };

/** A problem with rules is solved many times over, and gets this many times the effort. */
const RULE_PATIENCE = 3;
/** The same for patches that must hang together, whose bound takes many rounds of cuts. */
const PATCH_PATIENCE = 1.5;

/**
 * Finds the best plan, its bound and the other runs. A signal or the time limit ends it with what it has.
 * @throws InputError if the constraints leave no plan, or none was found.
 */
export async function solveProject(project: Project, settings: SolverSettings, hints: Hints = {}): Promise<Solution> {
  refuseClashes(project, settings.targets);
  const pool = new Pool(settings.threads, settings.seed);
  const clock = new Clock(pool, settings);
  try {
    const course = new Course(project, settings, pool, clock, hints);
    const solution = await (hasZones(project) ? solveZones(project, course) : new Solve(project, course).run());
    if (course.callbackFailure) throw course.callbackFailure.error;
    return solution;
  } finally {
    clock.release();
  }
}

/** The solve of a project whose units are selected or not. */
class Solve {
  private targets: SolverSettings['targets'];

  constructor(
    private readonly project: Project,
    private readonly course: Course,
  ) {
    this.targets = course.settings.targets;
  }

  run(): Promise<Solution> {
    return decisionsOf(this.project) === 'fractions' ? this.forFractions() : this.forPlans();
  }

  private async forPlans(): Promise<Solution> {
    const { project, course } = this;
    const { notices } = course;
    course.keepTimeForOthers();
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
    return { ...course.conclude(distinct, { objective, bound }, this.targets), unreachableTargets };
  }

  private async forFractions(): Promise<Solution> {
    const { project, course } = this;
    const { settings, pool } = course;
    course.clock.allow(0);
    const { found: first, unreachableTargets } = await this.withFallback((formulation) =>
      solveFractions(project, formulation, settings.gap ?? 0, pool),
    );
    const found = await breakFractionTies(project, first, pool);
    const plan = Uint8Array.from(found.fractions, Math.ceil);
    return { ...course.conclude([plan], found, this.targets), unreachableTargets, fractions: found.fractions };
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
      for (const notice of formulation.notices) this.course.notices.push(notice);
      return { found, unreachableTargets };
    }
    const cap = constraintsOf(project).find(({ softensTargets }) => softensTargets);
    if (!cap?.softensTargets || !targetsBind(project, this.targets) || (await this.hasNoPlan(cap.without(project))))
      throw new InputError((await this.explainFailure(found)) + describeHints(project, unreachableTargets));
    this.course.notices.push(describeSoftening(cap.softensTargets, found.bound === Infinity));
    this.targets = 'soft';
    return this.withFallback(solve);
  }

  private async findBest(formulation: Formulation): Promise<Search> {
    const { course } = this;
    if (await this.mustHurry(formulation)) return searchNotBegun(formulation);
    const search: Search = searchFor(formulation, course.gap, course.pool, () => course.tell(search));
    if (await this.mustHurry(formulation)) return searchNotBegun(formulation);
    const { rules, shape = {} } = formulation;
    await course.findBest(search, rules.length > 0 ? RULE_PATIENCE : needsPatches(shape) ? PATCH_PATIENCE : 1);
    return search;
  }

  /** Setting a large problem up takes seconds, so a signal gets a turn between the steps. */
  private async mustHurry({ problem }: Formulation): Promise<boolean> {
    if (!mustHurry(problem, { stopped: true })) return false;
    // The second turn comes after the event loop has looked for signals.
    await setImmediate();
    await setImmediate();
    return this.course.pool.stopped;
  }

  /** Under a budget objective, the cheapest of the plans that are equally good comes first. */
  private async findCheapestAndOthers(search: Search): Promise<Plan[]> {
    const { project, course } = this;
    const { pool } = course;
    const { gap = DEFAULT_GAP, runs, portfolio } = this.course.settings;
    const work = Math.min(this.course.allowance, workWithoutGain(project));
    const cheapest = await breakTies(project, search, pool, { gap, work });
    if (cheapest.unproven)
      this.course.notices.push(
        'The best plan is the cheapest that was found among those as good as it, but a cheaper one is not ruled out.',
      );
    search.offer(cheapest.plan);
    const others = await this.findOthers(search, portfolio === 'diverse' ? cheapest.search : undefined);
    const best = cheapestBest(project, [cheapest.plan, ...others]);
    return [best, ...others.filter((plan) => Buffer.compare(plan, best) !== 0)].slice(0, runs);
  }

  private findOthers(search: Search, source = search): Promise<Plan[]> {
    const { statuses } = this.project.units;
    const unlockedIn = (plan: Plan): number =>
      statuses.filter((status, unit) => status < LOCKED_IN && plan[unit]).length;
    return this.course.findOthers(search, { source, unlockedIn });
  }

  private async explainFailure({ bound }: Reached): Promise<string> {
    if (bound < Infinity) return describeVainSearch(this.project);
    return describeConflict(this.project, targetsBind(this.project, this.targets), (project) =>
      this.hasNoPlan(project),
    );
  }

  /** True only if that is proven. */
  private async hasNoPlan(project: Project): Promise<boolean> {
    const formulation = formulate(project, this.targets);
    if (decisionsOf(project) === 'fractions')
      return (await solveFractions(project, formulation, 0, this.course.pool)).bound === Infinity;
    const search = searchFor(formulation, ANY_GAP, this.course.pool);
    await search.findBest({ usual: this.course.allowance / 2 });
    return search.bound === Infinity;
  }
}
