import { InputError } from '../base/input-error.js';
import { assessDecisions, type Decisions } from '../planning/assess-fractions.js';
import { isValid, type Assessment } from '../planning/assess.js';
import type { Plan, Project } from '../project/project.js';
import { gapBetween, OPTIMAL_GAP } from '../solver/gap.js';
import { solveProject } from '../planning/solve.js';
import type { Solution, SolverSettings } from '../planning/settings-and-solution.js';
import { penaltiesOf } from '../criteria/asked.js';
import { sumOf } from '../base/sparse.js';
import { senseOf } from '../criteria/objectives/choice.js';

/** A step starts from its neighbour's plan, and so gets only this share of a run's usual effort. */
const STEP_EFFORT = 0.35;

export interface Step {
  readonly value: number;
  readonly project: Project;
}

export interface Point extends Step {
  /** Undefined where there is no plan, and `failure` then says why. */
  readonly result?: Assessment &
    Pick<Solution, 'bound' | 'gap' | 'netGap' | 'constant' | 'conflict' | 'status' | 'targets' | 'notices'> &
    Decisions;
  readonly failure?: string;
}

/** A plan at one end of the trade-off, with its objective as it is without a boundary term. */
export interface Extreme {
  readonly plan: Plan;
  readonly objective: number;
  readonly boundary: number;
}

/**
 * Solves the steps in two chains that start from either end. Each point then takes the best plan that any step found.
 * The chains are fixed, so the result does not depend on the number of threads.
 */
export async function sweep(
  steps: readonly Step[],
  settings: SolverSettings,
  onProgress: (done: number, all: number) => void,
  known: readonly Plan[] = [],
): Promise<Point[]> {
  const outcomes = new Map<Step, Solution | string>();
  const half = Math.ceil(steps.length / 2);
  const chains = [steps.slice(0, half), steps.slice(half).reverse()];
  const follow = async (chain: readonly Step[], start: Plan | undefined, threads: number): Promise<void> => {
    for (const step of chain) {
      try {
        const solution = await solveProject(
          step.project,
          { ...settings, runs: 1, threads },
          { start, effort: STEP_EFFORT },
        );
        outcomes.set(step, solution);
        [start] = solution.plans;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.set(step, error.message);
      }
      onProgress(outcomes.size, steps.length);
    }
  };
  if (settings.threads === 1) for (const [at, chain] of chains.entries()) await follow(chain, known[at], 1);
  else await Promise.all(chains.map((chain, at) => follow(chain, known[at], settings.threads >> 1)));

  const found = steps
    .flatMap((step) => outcomes.get(step) ?? [])
    .flatMap((outcome) => (typeof outcome === 'string' ? [] : decisionsIn(outcome)));
  return steps.map((step) => {
    const outcome = outcomes.get(step);
    return typeof outcome === 'object'
      ? { ...step, result: bestOf(step.project, outcome, found) }
      : { ...step, failure: outcome };
  });
}

function decisionsIn({ plans: [plan], fractions }: Solution): Decisions {
  return { plan, fractions };
}

function bestOf(project: Project, solution: Solution, found: readonly Decisions[]): Point['result'] {
  const sense = senseOf(project);
  const judge = (decisions: Decisions): Assessment & Decisions => ({
    ...decisions,
    ...assessDecisions(project, decisions, solution.targets, solution.unreachableTargets),
  });
  const own = judge(decisionsIn(solution));
  if (solution.fractions) {
    // Fractions are solved outright. Another step's could only win by rounding error.
    const { objective, bound, gap, status, targets, notices } = solution;
    return { ...own, objective, bound, gap, status, targets, notices };
  }
  const valid = found.map(judge).filter(isValid);
  const { bound, constant, targets } = solution;
  // Where the targets seemed to conflict, any plan that meets them all is better, and the bound covers it too.
  const isSettled = solution.conflict !== undefined && valid.length > 0;
  const { conflict, notices, status } = isSettled
    ? { conflict: undefined, notices: [], status: 'effort-limit' as const }
    : solution;
  const best = valid.reduce(
    (one, other) => (sense * other.objective < sense * one.objective ? other : one),
    isSettled ? valid[0] : own,
  );
  const gap = gapBetween(sense * best.objective, sense * bound);
  const netGap =
    constant === undefined
      ? undefined
      : best === own
        ? solution.netGap
        : gapBetween(best.objective - constant, bound - constant);
  const isOptimal = !conflict && (netGap ?? gap) <= OPTIMAL_GAP;
  return { ...best, bound, constant, targets, conflict, notices, gap, netGap, status: isOptimal ? 'optimal' : status };
}

/** The objective without its boundary term. */
export function ownObjective(project: Project, { objective, evaluation }: Assessment): number {
  return objective - senseOf(project) * project.boundaryWeight * evaluation.connectivity;
}

/**
 * Cohon's BLM: the slope of the line from the best plan without a boundary term to the plan of least boundary. Also
 * gives those two plans.
 */
export async function cohonWeight(
  project: Project,
  settings: SolverSettings,
): Promise<{ weight: number; extremes: Extreme[] }> {
  const { units, links, zones } = project;
  if (links.lengths.length === 0)
    throw new InputError(
      `The project has no boundaries, so BLM has no effect. Name a boundary file${zones ? '' : ', or sweep --target or --budget'}.`,
    );
  const charge = zones ? spreadOf(zones.boundaryCosts) : 1;
  if (charge === 0)
    throw new InputError(
      'A boundary costs the same between any two zones and within them, so BLM has no effect. Give the charges in a file named by ZONEBOUNDCOSTNAME.',
    );
  const scale =
    (zones?.costs ?? units.costs).reduce((sum, cost) => sum + Math.abs(cost), 1 + sizeOfTerms(project)) /
    (charge * links.lengths.reduce((sum, length) => sum + Math.abs(length), 0) || 1);
  // A weight that swamps the rest stands for boundary alone.
  const steps = [0, 1e6 * scale].map((value) => ({ value, project: { ...project, boundaryWeight: value } }));
  const [first, last] = (await sweep(steps, { ...settings, gap: undefined }, () => undefined)).map(
    ({ result, failure }) => {
      if (!result) throw new InputError(failure);
      const { objective, evaluation } = assessDecisions(steps[0].project, result, settings.targets, []);
      return { plan: result.plan, objective, boundary: evaluation.connectivity };
    },
  );
  const weight = Math.abs(first.objective - last.objective) / Math.abs(first.boundary - last.boundary);
  if (weight > 0 && weight < Infinity) return { weight: Number(weight.toPrecision(3)), extremes: [first, last] };
  throw new InputError(
    'The best plan without a BLM already has the least boundary found, so there is no trade-off to calibrate. Give values with --blm.',
  );
}

/** The most that the further terms of the objective can come to, either way. */
function sizeOfTerms(project: Project): number {
  const costIn = new Float64Array(project.units.count);
  const all = penaltiesOf(project).flatMap((own) => (own.given ? own.terms(costIn) : []));
  const onLinks = all.map(
    ({ arcs, rows = [] }) => sumOf(arcs?.weights ?? []) + sumOf(rows.map(({ penalty = 0 }) => penalty)),
  );
  return sumOf(costIn.map(Math.abs)) + sumOf(onLinks);
}

function spreadOf(values: Float64Array): number {
  const sorted = values.toSorted();
  return sorted[sorted.length - 1] - sorted[0];
}

/** 0, and nine values half a power of ten apart, from a thousandth of `weight` to ten times it. */
export function weightsAround(weight: number): number[] {
  return [0, ...Array.from({ length: 9 }, (_, at) => Number((weight * 10 ** ((at - 6) / 2)).toPrecision(3)))];
}
