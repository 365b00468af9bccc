import { InputError } from '../../base/input-error.js';
import type { Solution, SolverSettings } from '../../planning/settings-and-solution.js';
import { solveProject } from '../../planning/solve.js';
import { sumOf } from '../../base/sparse.js';
import type { Plan } from '../../project/project.js';
import { copyWithErrors, type Experiment } from './errors.js';

/** The number of the trial that solves the project itself. Those of the copies start from 1. */
export const ORIGINAL = 0;

/** A solve's plan, and what it seemed to achieve on the data that it was given. */
export interface Solved extends Pick<Solution, 'status' | 'objective' | 'bound' | 'targets'> {
  readonly plan: Plan;
  readonly cost: number;
}

export interface Trial {
  readonly number: number;
  readonly omitted: number;
  readonly added: number;
  /** Undefined where there is no plan, and `failure` then says why. */
  readonly solved?: Solved;
  readonly failure?: string;
}

/** No copy starts from the original's plan, which a planner with wrong data would not know. */
export async function runTrial(experiment: Experiment, number: number, settings: SolverSettings): Promise<Trial> {
  const { project, omitted, added } =
    number === ORIGINAL ? { project: experiment.project, omitted: 0, added: 0 } : copyWithErrors(experiment, number);
  try {
    const { plans, status, objective, bound, targets } = await solveProject(project, settings);
    const [plan] = plans;
    return {
      number,
      omitted,
      added,
      solved: { plan, cost: sumOf(project.units.costs, plan), status, objective, bound, targets },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { number, omitted, added, failure: error.message };
  }
}
