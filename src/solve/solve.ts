import { InputError } from '../marxan/input-error.js';
import { lazyConstraints, listed } from '../model/constraints.js';
import { formulate, type Formulation } from '../model/problem-from-project.js';
import type { Plan, Project } from '../model/project.js';
import { effortAllowance } from './control/allowance.js';
import { Clock } from './control/clock.js';
import { describeConflict, describeVainSearch } from './control/conflict.js';
import { RuleSearch } from './control/rule-search.js';
import { RowSearch, type Search } from './control/search.js';
import { verify } from './control/verify.js';
import { gapBetween, OPTIMAL_GAP } from './exact/goal.js';
import { Pool } from './threads/pool.js';
import type { Progress, Solution, SolverSettings } from './types.js';
import { mixSeed } from './util/random.js';

export { warmUp } from './threads/pool.js';

/** What a run without a requested gap aims for. */
const DEFAULT_GAP = 0.001;
/** A problem with rules is solved many times over, and gets this many times the effort. */
const RULE_PATIENCE = 3;
/** A gap that any plan with any bound reaches. */
const ANY_GAP = 1e30;

/**
 * Finds the best plan, its bound and the other runs. A signal or the time limit ends it with what it has.
 * @throws InputError if the constraints leave no plan, or none was found.
 */
export async function solveProject(project: Project, settings: SolverSettings): Promise<Solution> {
  const pool = new Pool(settings.threads, settings.seed);
  const clock = new Clock(pool, settings);
  try {
    return await new Solve(project, settings, pool, clock).run();
  } finally {
    clock.release();
  }
}

function searchFor(formulation: Formulation, gap: number, pool: Pool, onChange?: () => void): Search {
  return new (formulation.rules.length > 0 ? RuleSearch : RowSearch)(formulation, gap, pool, onChange);
}

class Solve {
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
  ) {
    this.allowance = effortAllowance(project, settings.patience);
    this.laterWork = settings.runs > 1 ? Math.min(0.33, 0.12 + settings.runs / 250) * this.allowance : 0;
    this.targets = settings.targets;
  }

  async run(): Promise<Solution> {
    const { project, settings, clock, notices } = this;
    clock.allow(Math.min(0.3 * (settings.timeLimit ?? Infinity), this.laterWork / 3e8));
    let { search, formulation } = await this.findBest();
    if (search.objective === Infinity && project.costLimit !== undefined && this.targets === 'hard') {
      const finding =
        search.bound === Infinity ? 'No plan meets the targets' : 'No plan was found that meets the targets';
      notices.push(
        `${finding} within COSTTHRESH ${project.costLimit}, so the targets are soft and the Score is minimised.`,
      );
      this.targets = 'soft';
      ({ search, formulation } = await this.findBest());
    }
    if (search.objective === Infinity) throw new InputError(await this.explainFailure(search));
    const stayHard = this.targets === 'soft' ? lazyConstraints(project) : [];
    if (stayHard.length > 0) notices.push(`Targets are soft, but these stay hard constraints: ${listed(stayHard)}.`);

    const distinct = settings.runs === 1 ? [search.plan] : await this.findOthers(search);
    const { unreachableTargets } = formulation;
    const [objective] = distinct.map((plan) => verify(project, plan, this.targets, unreachableTargets));
    // A score holds the penalties of hard targets that are out of reach. They are the same for every plan.
    const unseen = stayHard.length > 0 && unreachableTargets.length > 0 ? objective - search.objective : 0;
    const bound = search.bound >= search.objective ? objective : Math.min(objective, search.bound + unseen);
    const gap = gapBetween(objective, bound);
    const proven =
      gap <= OPTIMAL_GAP ? 'optimal' : gap <= (settings.gap ?? DEFAULT_GAP) ? 'gap-reached' : 'effort-limit';
    return {
      status: clock.cause ?? proven,
      plans: Array.from({ length: settings.runs }, (_, run) => distinct[run % distinct.length]),
      distinctPlans: distinct.length,
      objective,
      bound,
      gap,
      seconds: clock.seconds,
      targets: this.targets,
      unreachableTargets,
      notices: [...notices, ...search.notices],
    };
  }

  private async findBest(): Promise<{ search: Search; formulation: Formulation }> {
    const { gap } = this.settings;
    const formulation = formulate(this.project, this.targets);
    const search: Search = searchFor(formulation, gap ?? DEFAULT_GAP, this.pool, () => this.tell(search));
    const work = this.allowance * (formulation.rules.length > 0 ? RULE_PATIENCE : 1) - this.laterWork;
    await search.findBest(gap === undefined ? work : Infinity, () => (this.stage = 'search'));
    return { search, formulation };
  }

  private async findOthers(search: Search): Promise<Plan[]> {
    const { pool, laterWork: work } = this;
    const { runs, gap, spread, seed, scenario, portfolio } = this.settings;
    this.stage = 'alternatives';
    this.clock.allow(0);
    pool.seed = mixSeed(seed, scenario);
    if (portfolio === 'diverse')
      return search.diversePlans({ runs, spread, work, onFound: (count) => this.tell(search, count) });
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

  private async explainFailure({ bound }: Search): Promise<string> {
    if (bound < Infinity) return describeVainSearch(this.project);
    return describeConflict(this.project, this.targets === 'hard', async (project) => {
      const search = searchFor(formulate(project, this.targets), ANY_GAP, this.pool);
      await search.findBest(this.allowance / 2);
      return search.bound === Infinity;
    });
  }

  private tell({ objective, bound }: Search, finishedRuns = 0): void {
    const { stage, clock } = this;
    this.settings.onProgress?.({
      stage,
      objective,
      bound,
      gap: gapBetween(objective, bound),
      seconds: clock.seconds,
      finishedRuns,
    });
  }
}
