import { readData } from './marxan/read/project.js';
import { readScenario, type ScenarioOptions } from './marxan/read/scenario.js';
import type { MarxanProject } from './marxan/scenario.js';
import { writeResults, type Written } from './marxan/write/outputs.js';
import { gatherResults } from './marxan/write/results.js';
import { evaluatePlan, type Evaluation } from './model/evaluate.js';
import type { Plan } from './model/project.js';
import { resolveSettings, type SettingName, type Settings } from './settings.js';
import { solveProject } from './solve/solve.js';
import type { Solution, SolverSettings } from './solve/types.js';

export { InputError } from './marxan/input-error.js';
export type { Certificate } from './marxan/write/certificate.js';
export type { Progress, Status } from './solve/types.js';
export type { Evaluation, MarxanProject as Project, Plan, ScenarioOptions as ReadOptions };

/** An option that is left out comes from the project's input.dat, or else is the default. */
export type SolveOptions = Partial<Pick<SolverSettings, SettingName | 'signal' | 'onProgress'>>;

export interface SolveResult extends Solution {
  /** As they were used. */
  readonly settings: Settings;
}

/**
 * Reads a Marxan project from its input.dat, or from the folder that holds it.
 * @throws InputError with the file, line, cause and remedy.
 */
export function readProject(path: string, options: ScenarioOptions = {}): MarxanProject {
  return readData(readScenario(path, options));
}

/** Finds the plans and their proof, in worker threads. If `signal` aborts, it resolves with the best so far. */
export async function solve(project: MarxanProject, options: SolveOptions = {}): Promise<SolveResult> {
  const settings = resolveSettings(project.scenario, { options });
  const { signal, onProgress } = options;
  return { ...(await solveProject(project, { ...settings, signal, onProgress })), settings };
}

/** Measures any plan: a 1 or a 0 for each unit, in the order of `project.units.ids`. */
export function evaluate(project: MarxanProject, plan: ArrayLike<number>): Evaluation {
  return evaluatePlan(project, checkedPlan(project, plan));
}

/** Writes the files that the project's input.dat asks for, and the certificate. Only the command writes a log. */
export function writeOutputs(project: MarxanProject, result: SolveResult): Written {
  for (const plan of result.plans) checkedPlan(project, plan);
  return writeResults(gatherResults(project, result.settings, result));
}

function checkedPlan({ units }: MarxanProject, plan: ArrayLike<number>): Plan {
  if (plan.length !== units.count) {
    throw new RangeError(`The plan has ${plan.length} entries, but one for each of ${units.count} units is needed.`);
  }
  for (let unit = 0; unit < plan.length; unit++) {
    if (plan[unit] === 0 || plan[unit] === 1) continue;
    throw new RangeError(`The plan has ${plan[unit]} for unit ${units.ids[unit]}, but 0 or 1 is needed.`);
  }
  return plan instanceof Uint8Array ? plan : Uint8Array.from(plan);
}
