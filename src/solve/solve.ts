import { formulate } from '../model/problem-from-project.js';
import type { Problem } from '../model/problem.js';
import type { Project } from '../model/project.js';
import { effortAllowance } from './control/allowance.js';
import { Clock } from './control/clock.js';
import { diversePlans } from './control/diverse-plans.js';
import { findBest } from './control/find-best.js';
import { Standing } from './control/standing.js';
import { topPlans } from './control/top-plans.js';
import { verify } from './control/verify.js';
import { gapBetween, objectiveStep, OPTIMAL_GAP } from './exact/goal.js';
import { dropIdlePatches } from './plans/greedy.js';
import type { Candidate } from './plans/plan-state.js';
import { fixEssential } from './reduce/forced.js';
import { expand, fixUnits } from './reduce/subproblem.js';
import { Pool } from './threads/pool.js';
import { share } from './threads/share.js';
import type { Progress, Solution, SolverSettings } from './types.js';
import { mixSeed } from './util/random.js';

export { warmUp } from './threads/pool.js';

/** What a run without a requested gap aims for. */
const DEFAULT_GAP = 0.001;

/** Finds the best plan, its bound and the other runs. A signal or the time limit ends it with what it has. */
export async function solveProject(project: Project, settings: SolverSettings): Promise<Solution> {
  const pool = new Pool(settings.threads, settings.seed);
  const clock = new Clock(pool, settings);
  try {
    const { problem: everything, fixed, unreachableTargets } = formulate(project, settings.targets);
    fixEssential(everything, fixed);
    const free = share(fixUnits(everything, fixed));
    const { plans, standing, notices } = await findPlans(
      free.problem,
      effortAllowance(project, settings.patience),
      settings,
      pool,
      clock,
    );

    const distinct = plans.map(({ plan }) => expand(free, plan));
    const [objective] = distinct.map((plan) => verify(project, plan, settings.targets, unreachableTargets));
    const bound = standing.bound >= standing.best.objective ? objective : Math.min(objective, standing.bound);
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
      unreachableTargets,
      notices,
    };
  } finally {
    clock.release();
  }
}

async function findPlans(
  problem: Problem,
  allowance: number,
  settings: SolverSettings,
  pool: Pool,
  clock: Clock,
): Promise<{ plans: Candidate[]; standing: Standing; notices: string[] }> {
  const { runs, gap, spread, timeLimit = Infinity } = settings;
  let stage: Progress['stage'] = 'bound';
  const tell = (finishedRuns = 0): void => {
    const {
      best: { objective },
      bound,
    } = standing;
    settings.onProgress?.({
      stage,
      objective,
      bound,
      gap: gapBetween(objective, bound),
      seconds: clock.seconds,
      finishedRuns,
    });
  };
  const standing: Standing = new Standing(problem, { gap: gap ?? DEFAULT_GAP, step: objectiveStep(problem) }, 1, tell);
  const work = runs > 1 ? Math.min(0.33, 0.12 + runs / 250) * allowance : 0;

  clock.allow(Math.min(0.3 * timeLimit, work / 3e8));
  const { whole, notices } = await findBest(
    standing,
    pool,
    gap === undefined ? allowance - work : Infinity,
    () => (stage = 'search'),
  );
  standing.best = dropIdlePatches(problem, standing.best);
  if (runs === 1) return { plans: [standing.best], standing, notices };

  stage = 'alternatives';
  clock.allow(0);
  pool.seed = mixSeed(settings.seed, settings.scenario);
  if (settings.portfolio === 'diverse')
    return {
      plans: await diversePlans(whole, standing, pool, { runs, spread, work, onFound: tell }),
      standing,
      notices,
    };
  const top = await topPlans(whole, standing, pool, {
    count: runs,
    gap: gap ?? 0,
    work: gap === undefined ? Math.max(work, allowance - pool.spent) : Infinity,
  });
  if (!top.proven)
    notices.push(
      'The runs are the best plans found, in order, but others may belong among them. Use --gap 0 to prove the list.',
    );
  return { plans: top.plans, standing, notices };
}
