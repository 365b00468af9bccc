import { evaluatePlan, meets } from '../model/evaluate.js';
import { formulate } from '../model/problem-from-project.js';
import { LOCKED_IN, LOCKED_OUT, type Plan, type Project } from '../model/project.js';
import { effortAllowance } from './control/allowance.js';
import { findBest } from './control/find-best.js';
import { diversePlans } from './control/portfolio.js';
import { Standing } from './control/standing.js';
import { gapBetween, objectiveStep, OPTIMAL_GAP } from './exact/goal.js';
import { dropIdlePatches } from './plans/greedy.js';
import { fixEssential } from './reduce/forced.js';
import { expand, fixUnits } from './reduce/subproblem.js';
import { Pool } from './threads/pool.js';
import { share } from './threads/share.js';
import type { Progress, Solution, SolverSettings, Status, UnreachableTarget } from './types.js';
import { mixSeed } from './util/random.js';

export { warmUp } from './threads/pool.js';

/** What a run without a requested gap aims for. */
const DEFAULT_GAP = 0.001;

/** Finds the best plan, its bound and the other runs. A signal or the time limit ends it with what it has. */
export async function solveProject(project: Project, settings: SolverSettings): Promise<Solution> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const pool = new Pool(settings.threads, settings.seed);
  let cutShort: Status | undefined;
  let stop: (status: Status) => void = () => undefined;
  const stopped = new Promise<void>((resolve) => {
    stop = (status) => {
      cutShort ??= status;
      pool.stop();
      resolve();
    };
  });
  const interrupt = (): void => stop('interrupted');
  if (settings.signal?.aborted) interrupt();
  settings.signal?.addEventListener('abort', interrupt);
  const timer =
    settings.timeLimit === undefined ? undefined : setTimeout(() => stop('time-limit'), 1000 * settings.timeLimit);

  try {
    const { problem: everything, fixed, unreachableTargets } = formulate(project, 'hard');
    fixEssential(everything, fixed);
    const free = fixUnits(everything, fixed);
    const problem = share(free.problem);
    let stage: Progress['stage'] = 'bound';
    let finishedRuns = 0;
    const tell = (): void => {
      const { objective } = standing.best;
      settings.onProgress?.({
        stage,
        objective,
        bound: standing.bound,
        gap: gapBetween(objective, standing.bound),
        seconds: seconds(),
        finishedRuns,
      });
    };
    const standing: Standing = new Standing(
      problem,
      { gap: settings.gap ?? DEFAULT_GAP, step: objectiveStep(problem) },
      tell,
    );

    const allowance = effortAllowance(project, settings.patience);
    const forAlternatives = settings.runs > 1 ? Math.min(0.4, 0.05 + settings.runs / 100) * allowance : 0;
    const search = await findBest(
      standing,
      pool,
      settings.gap === undefined ? allowance - forAlternatives : Infinity,
      stopped,
      () => (stage = 'search'),
    );
    standing.best = dropIdlePatches(problem, standing.best);

    stage = 'alternatives';
    pool.seed = mixSeed(settings.seed, settings.scenario);
    const onFound = (count: number): void => {
      finishedRuns = count;
      tell();
    };
    const found = await diversePlans(search.whole, standing, pool, {
      runs: settings.runs,
      spread: settings.spread,
      work: forAlternatives,
      onFound,
    });
    const distinct = found.map(({ plan }) => expand(free, plan));
    const objective = distinct.map((plan) => verify(project, plan, unreachableTargets))[0];
    const bound = standing.bound >= standing.best.objective ? objective : Math.min(objective, standing.bound);
    const gap = gapBetween(objective, bound);
    const status =
      gap <= OPTIMAL_GAP ? 'optimal' : gap <= (settings.gap ?? DEFAULT_GAP) ? 'gap-reached' : 'effort-limit';
    return {
      status: cutShort ?? status,
      plans: Array.from({ length: settings.runs }, (_, run) => distinct[run % distinct.length]),
      distinctPlans: distinct.length,
      objective,
      bound,
      gap,
      seconds: seconds(),
      unreachableTargets,
      notices: search.notices,
    };
  } finally {
    clearTimeout(timer);
    settings.signal?.removeEventListener('abort', interrupt);
    pool.stop();
  }
}

/** Checks a plan from the user's own numbers, and returns its objective. */
function verify(project: Project, plan: Plan, unreachable: readonly UnreachableTarget[]): number {
  const { units, features } = project;
  const { held, occurrences, objective } = evaluatePlan(project, plan);
  const needed = (feature: number, kind: UnreachableTarget['kind'], target: number): number =>
    unreachable.find((entry) => entry.featureId === features.ids[feature] && entry.kind === kind)?.available ?? target;
  for (let unit = 0; unit < units.count; unit++) {
    if (units.statuses[unit] === (plan[unit] ? LOCKED_OUT : LOCKED_IN))
      throw new Error(`A plan breaks the lock on unit ${units.ids[unit]}.`);
  }
  for (let feature = 0; feature < features.count; feature++) {
    if (features.penaltyFactors[feature] <= 0) continue;
    const met =
      meets(held[feature], needed(feature, 'amount', features.targets[feature])) &&
      meets(occurrences[feature], needed(feature, 'occurrences', features.occurrenceTargets[feature]));
    if (!met) throw new Error(`A plan misses the target of feature ${features.ids[feature]}.`);
  }
  return objective;
}
